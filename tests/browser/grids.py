"""A small grid, and the ways to edit it."""

from playwright.sync_api import expect

from tests.browser.conftest import press
from tests.browser.wards import line_of, load_unit
from tests.wards import make_ward, on

SHIFTS = [
    {"code": "D", "name": "Day", "start": "07:00", "end": "15:00"},
    {"code": "D12", "name": "Long day", "start": "07:00", "end": "19:00"},
    {"code": "N", "name": "Night", "start": "23:00", "end": "07:00"},
]
WARD = make_ward(
    {"kind": "cover", "name": "Cover", "needs": [{"shifts": ["D"], "least": 1}]},
    {"kind": "rest", "name": "Rest", "source": "Article 7", "hours": 11},
    {"kind": "count", "name": "Workload", "target": 2, "goal": {}},
    shifts=SHIFTS,
    nurses=[{"wishes": {"kind": "favourites", "days_off": {on(1): 3}}}, {}, {}],
)
LEGAL = "D\tD\t\t\t\t\tD\r\n\t\tD\tD\t\t\t\r\n\t\t\t\td\td\toff\r\n"


def open_grid(demo, sign_in):
    page = sign_in(demo, "admin")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    load_unit(page, demo, WARD)
    press(page, "Start from an empty grid")
    expect(page.locator("[aria-selected]")).to_have_count(1)
    return page


def cell(page, row, day):
    return page.locator("[data-nurse]").nth(row).locator("[data-date]").nth(day)


def keys(page, *presses):
    for key in presses:
        page.keyboard.press(key)


def lines(page):
    """The grid, once all that was typed has been saved."""
    expect(page.locator("#editor-status")).not_to_have_text("Saving…")
    return [line_of(page, name) for name in ("Ana", "Bo", "Cy")]


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell(page, 0, 0).click()
    keys(page, "Control+v")
    return lines(page)
