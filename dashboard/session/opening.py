"""From a request for the page to a visitor's session."""

from typing import Any

import panel as pn
from panel.io.resources import LOCAL_DIST

from dashboard.components.resources import read_asset
from dashboard.session.live_solver import prepare
from dashboard.session.page import Page
from engine.scenarios.catalogue import opening_model


def open_page() -> Any:
    document: Any = pn.state.curdoc
    # A reconnection after a restart would meet a different document; the page asks for a reload instead.
    document.config.update(reconnect_session=False, notify_connection_status=False, notifications=None)
    # Panel sets this only in the process that sent the HTML; in any other it would point styles to a CDN.
    document.template_variables["dist_url"] = LOCAL_DIST
    arguments = document.session_context.request.arguments
    page = Page(document, {key: values[-1].decode("utf-8", "replace") for key, values in arguments.items()})
    document.on_session_destroyed(lambda context: page.close())
    return pn.Template(read_asset("templates/page.html"), items={"frame": page.frame, "body": page.body})


def warm_up() -> None:
    prepare(opening_model())
