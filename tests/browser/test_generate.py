import json
import subprocess
import sys

from playwright.sync_api import expect

from tests.browser.conftest import PHONE, check_page, download, follow, press
from tests.browser.wards import generate_the_best, load_unit, search_for
from tests.wards import ROOT, hard_ward


def test_from_sign_in_to_the_proven_best_roster(demo, sign_in, tmp_path):
    page = sign_in(demo, "head")
    check_page(page)
    follow(page, "Theatre")
    check_page(page)
    generate_the_best(page)
    check_page(page)

    grid = page.get_by_role("grid")
    expect(grid.get_by_role("rowheader")).to_have_text([f"T{number}" for number in range(1, 18)])
    cells = grid.locator("[data-date]")
    assert cells.count() == 17 * 28
    assert cells.all_inner_texts()[:7] == [*"MMMMMM", ""]
    assert page.locator(".grid-frame").evaluate("frame => frame.scrollWidth <= frame.clientWidth")

    cells.first.focus()
    for key in ("ArrowDown", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
    expect(cells.nth(28 + 2)).to_be_focused()

    follow(page, "Print and export")
    files = [
        download(page, "Download the ward file", tmp_path / "w.json"),
        download(page, "Download CSV", tmp_path / "r.csv"),
    ]
    scored = subprocess.check_output([sys.executable, ROOT / "manage.py", "score", *files, "--json"])
    assert json.loads(scored) == {"levels": [148 / 2040], "violations": []}


def test_she_watches_leaves_comes_back_and_stops_on_a_phone(demo, sign_in):
    page = sign_in(demo, "admin", PHONE)
    load_unit(page, demo, hard_ward())
    search_for(page, "15 minutes")
    press(page, "Generate")
    expect(page.get_by_text("The best roster so far")).to_be_visible()
    follow(page, "Wardroster")
    expect(page.get_by_text("Searching")).to_be_visible()
    follow(page, "Hard")
    check_page(page)
    press(page, "Stop and keep the best")
    expect(page.get_by_text("Best found")).to_be_visible()
    check_page(page)
