"""A nurse's sheet on her phone."""

from playwright.sync_api import expect

from tests.browser.conftest import check_page, go_by_touch, press, tab
from tests.browser.wards import load_unit, phone_of
from tests.wards import TWELVE_HOURS, make_ward

WARD = make_ward(
    {"kind": "cover", "needs": [{"shifts": [code], "target": 1} for code in "DN"]},
    {"kind": "count", "least": 4, "most": 5},
    {"kind": "wishes", "goal": {}},
    nurses=3,
    shifts=TWELVE_HOURS,
    sheets={"first_choices": 2},
)


def open_sheet(site, sign_in, open_page, kind, username):
    admin = sign_in(site, "admin")
    load_unit(admin, site, WARD)
    phone = phone_of(admin, open_page, "Ana", username)
    tab(admin, "Wishes")
    admin.get_by_label(kind).check()
    check_page(admin)
    press(admin, "Open for wishes")
    phone.reload()
    check_page(phone)
    go_by_touch(phone.get_by_role("link", name="Wishes"))
    return admin, phone


def tap(phone, brush, *days):
    phone.get_by_label(brush).first.check()
    for day in days:
        phone.locator("[data-day]").nth(day).tap()


def saved(phone):
    expect(phone.get_by_text("✓ Saved")).to_be_visible()
    expect(phone.locator(".unsaved")).to_have_count(0)
