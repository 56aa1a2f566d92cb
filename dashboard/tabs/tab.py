"""What a tab is, and what the page offers it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from dashboard.components.chart_grid import Export
from dashboard.components.frame import Frame
from dashboard.server.jobs import Jobs
from dashboard.tabs.moment import Moment
from engine.scenarios.scenario import Scenario

if TYPE_CHECKING:
    from dashboard.session.teacher import Teacher
    from dashboard.session.workspace import Workspace


@dataclass(frozen=True)
class Visit:
    """One visitor's page."""

    workspace: "Workspace"
    jobs: Jobs
    frame: Frame
    export: Export
    open_tab: Callable[[str], None]
    save: Callable[[Scenario, str], None]  # download a scenario under a name
    redraw: Callable[[], None]  # show the open tab again, as after a change of settings
    on_loop: Callable[
        [Callable[..., None]], Callable[..., None]
    ]  # wraps an action so that its refusal becomes a notice
    teacher: "Teacher"


class Tab:
    """Built when first opened, and updated only while it is open."""

    layout: Any

    def show(self, moment: Moment) -> None:
        """Called for every new result, so it must be quick."""

    def rest(self, moment: Moment) -> None:
        """Called once the settings pause: the time to start slow work."""

    def close(self) -> None:
        """Called when the visitor leaves its model: the time to drop jobs that outlast new settings."""
