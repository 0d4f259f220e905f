import random

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.conftest import LAPTOP, PHONE, check_page, download, follow, go, press, tab
from tests.browser.wards import generate_the_best, line_of, load_unit, phone_of
from tests.spreadsheets import xlsx
from tests.wards import example


def upload(page, data):
    page.get_by_label("Choose a file").set_input_files({"name": "Our roster.xlsx", "mimeType": "", "buffer": data})
    press(page, "Preview")


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_her_own_roster_comes_in_is_compared_and_goes_out(demo, sign_in, open_page, viewport, tmp_path):
    page = sign_in(demo, "admin", viewport)
    ward = load_unit(page, demo, example("theatre-normal").model_copy(update={"name": f"Ward {viewport['width']}"}))
    chance, names = random.Random(0), ["Sister Kaew", *list(ward.names)[1:]]
    rows = [[name, *chance.choices(["M", "Late", "N", "off"], [6, 6, 2, 3], k=28), 24] for name in names]
    follow(page, "Import a roster")
    check_page(page)
    upload(page, xlsx([["Duty roster"], ["Name", *ward.period.dates, "Shifts"], *rows, ["Total", 6, 6]]))
    check_page(page)
    page.get_by_label("Code “Late”").select_option(label="A: Afternoon")
    page.get_by_label("Name “Sister Kaew”").select_option(label="T1")
    press(page, "Read it again")
    expect(page.get_by_text("Breaks musts")).to_be_visible()
    check_page(page)
    press(page, "Make it the draft")
    assert line_of(page, "T1") == "".join({"Late": "A", "off": "."}.get(code, code) for code in rows[0][1:-1])

    generate_the_best(page)
    follow(page, "Side by side")
    expect(page.get_by_role("columnheader")).to_have_text(["The draft (as generated)", "Imported: Our roster.xlsx"])
    check_page(page)

    follow(page, "Back to the grid")
    follow(page, "Publish…")
    go(page.get_by_role("button", name="Publish"))
    follow(page, "Print and export")
    check_page(page)
    assert "Version 1" in PdfReader(download(page, "Download PDF", tmp_path / "wall.pdf")).pages[0].extract_text()
    workbook = download(page, "Download Excel", tmp_path / "roster.xlsx")
    follow(page, "Change pay periods and overtime")
    page.get_by_label("A pay period is").select_option(label="A week")
    check_page(page)
    press(page, "Save")
    assert len(download(page, "Download planned hours", tmp_path / "hours.csv").read_text().splitlines()) == 1 + 17 * 4
    press(page, "Print view")
    check_page(page)

    tab(page, "Roster")
    page.get_by_text("More", exact=True).click()
    follow(page, "Import a roster")
    upload(page, workbook.read_bytes())
    expect(page.get_by_text("Nothing. All of it is here already.")).to_be_visible()

    phone = phone_of(page, open_page, "T2", f"t2-{viewport['width']}")
    phone.goto(page.url.split("staff")[0])
    assert "T2" in PdfReader(download(phone, "Print my month", tmp_path / "mine.pdf")).pages[0].extract_text()
