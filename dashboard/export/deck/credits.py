"""What every deck and handout says of the model behind it."""

from importlib.metadata import version

from dashboard.export.deck.pages import Paragraph
from engine.scenarios.catalogue import card


def limits_of(model: str) -> list[Paragraph]:
    about = card(model)
    return [Paragraph(about.summary, lead=f"{about.title}."), Paragraph(about.caveat)]


def sources_of(model: str) -> str:
    return (
        f"Sources: {'; '.join(card(model).sources)}. Made with gaplab {version('gaplab')}, model “{card(model).title}”."
    )
