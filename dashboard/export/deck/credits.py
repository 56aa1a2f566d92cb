"""What every deck and handout says of the model behind it."""

from collections.abc import Sequence
from importlib.metadata import version

from dashboard.export.deck.pages import Paragraph
from engine.scenarios.catalogue import card


def limits_of(model: str) -> list[Paragraph]:
    about = card(model)
    return [Paragraph(about.summary, lead=f"{about.title}."), Paragraph(about.caveat)]


def sources_of(model: str, sources: Sequence[str] = ()) -> str:
    """The model's own, unless others are given."""
    about = card(model)
    return (
        f"Sources: {'; '.join(sources or about.sources)}. Made with gaplab {version('gaplab')}, model “{about.title}”."
    )
