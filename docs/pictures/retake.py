"""Follows docs/tutorial.md in Chromium and retakes its pictures: `python -m docs.pictures.retake`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.driving import Dashboard, gaplab_server, launch_browser

WINDOW = {"width": 1366, "height": 768}
RESULTS = {"x": 316, "y": 40, "width": 1050, "height": 728}  # without the sidebar and the header


def take(tab: Dashboard, name: str, clip: dict[str, int] | None = None) -> None:
    tab.page.mouse.move(0, 0)
    tab.settle().page.wait_for_selector("#work", state="hidden")
    picture = Image.open(io.BytesIO(tab.painted().page.screenshot(clip=clip)))
    small = picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)  # a fifth of the size
    small.save(Path(__file__).with_name(f"{name}.png"), optimize=True)


def follow(tab: Dashboard) -> None:
    page = tab.page
    take(tab, "first-screen")
    take(tab.type("theta", 0.5), "slider")
    tab.press("Reset")
    page.get_by_role("switch", name="Childcare subsidy").click()
    tab.settle().open_tab("policies")
    page.get_by_text("Cost after they respond").first.wait_for()
    take(tab, "policies", RESULTS)
    tab.type("theta", 0.5).open_tab("why")
    page.get_by_role("combobox", name="Explain").select_option(label="Mothers employed (married, with a child under 6)")
    page.get_by_text("What moved it: Mothers employed").wait_for()
    take(tab, "why", RESULTS | {"height": 650})
    tab.press("Present")
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Reveal").wait_for()
    take(tab, "lesson")


if __name__ == "__main__":
    with gaplab_server() as server, sync_playwright() as playwright:
        follow(Dashboard(launch_browser(playwright).new_page(viewport=WINDOW), server.url).ready())
