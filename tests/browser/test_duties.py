"""A theatre gets on-call, a combination and a position, and goes on to a published call-out."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import LAPTOP, PHONE, check_page, follow, press, tab
from tests.browser.grids import cell, keys, open_grid
from tests.browser.wards import load_unit, phone_of, search_for
from tests.wards import SENIOR, THEATRE, THEATRE_SHIFTS, make_ward

WARD = make_ward(
    {"kind": "cover", "name": "Cover", "needs": [{"shifts": [code], "least": 1} for code in "EL"]},
    {"kind": "rest", "name": "Rest", "hours": 11},
    shifts=THEATRE_SHIFTS[:2],
    skills=THEATRE["skills"],
    nurses=[SENIOR, SENIOR, {}, {}],
    days=14,
)


def set_up(page):
    tab(page, "Shifts")
    follow(page, "Add a shift")
    for label, value in {"Name": "On call", "Code": "C", "Starts": "20:00", "Ends": "07:00"}.items():
        page.get_by_role("textbox", name=label).fill(value)
    page.get_by_text("On call, or given by hand").click()
    page.get_by_label("Is it on call?").select_option("home")
    check_page(page)
    press(page, "Save")

    page.get_by_text("Two shifts in a day, and positions").click()
    follow(page, "Add a combination")
    page.get_by_label("Late").check()
    page.get_by_label("On call").check()
    check_page(page)
    press(page, "Allow it")
    follow(page, "Add a position")
    page.get_by_label("Name").fill("Scrub")
    page.get_by_label("Who may fill it").select_option("Senior")
    press(page, "Save")
    check_page(page)

    follow(page, "the cover asks for")
    page.get_by_label("Early", exact=True).check()
    page.get_by_label("Figure", exact=True).fill("1")
    page.get_by_label("Position").select_option("Scrub")
    press(page, "Save")
    tab(page, "Cover")
    page.get_by_label("On call, Minimum, Every day").fill("1")
    press(page, "Save the cover")
    check_page(page)


def menu_of(page, target):
    expect(page.locator("[aria-selected]").first).to_be_visible()
    target.focus()
    target.dblclick()
    return page.get_by_role("dialog")


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_from_set_up_to_a_call_out(demo, sign_in, open_page, viewport):
    page = sign_in(demo, "admin", viewport)
    load_unit(page, demo, WARD.model_copy(update={"name": f"Theatre {viewport['width']}"}), days_earlier=14)
    set_up(page)
    her = phone_of(page, open_page, "Cy", f"cy{viewport['width']}")

    tab(page, "Roster")
    press(page, "Start from an empty grid")
    expect(page.locator("[aria-selected]")).to_have_count(1)
    cell(page, 2, 0).click()
    keys(page, "l", "&", "c", "ArrowRight", "l", "Shift+ArrowLeft")
    press(page, "Pin")
    expect(cell(page, 2, 0)).to_have_attribute("aria-label", "Late and On call; pinned")

    search_for(page, "10 seconds")
    press(page, "Generate")
    expect(page.get_by_text("It keeps every must")).to_be_visible()
    expect(page.get_by_role("button", name="Generate")).to_be_visible()
    page.wait_for_load_state()
    expect(page.locator('[data-date][aria-label*="Early (Scrub)"]')).to_have_count(14)
    check_page(page)
    follow(page, "Publish…")
    press(page, "Publish")

    menu = menu_of(page, cell(page, 2, 0))
    menu.get_by_text("A call-out during On call").click()
    menu.get_by_label("Called out from").fill("02:00")
    menu.get_by_label("Called out until").fill("05:00")
    check_page(page)
    press(menu, "Save the call-out")
    expect(page.get_by_role("listitem").filter(has_text="Cy").filter(has_text="less than 11 hours")).to_be_visible()
    follow(page, "Publish…")
    expect(page.get_by_label("Why?")).to_have_value("Called out.")
    press(page, "Publish")
    expect(page.get_by_text("Version 2 is published")).to_be_visible()

    her.goto(f"{page.url}my-shifts/")
    her.get_by_role("link", name="Call-out 02:00–05:00").tap()
    expect(her.get_by_text("02:00–05:00")).to_be_visible()
    check_page(her)


def test_own_times_a_position_and_a_course_by_menu_and_by_key(demo, sign_in):
    page = open_grid(demo, sign_in)
    cell(page, 0, 0).click()
    keys(page, "n", "@", "i")
    expect(cell(page, 0, 0)).to_have_attribute("aria-label", "Night (in charge)")

    menu = menu_of(page, cell(page, 0, 0))
    menu.get_by_text("Other times, or a second shift").click()
    menu.get_by_label("Ends").fill("09:00")
    press(menu, "Save the day")
    expect(menu).to_be_visible()  # it still lacks a reason
    menu.get_by_label("Why").select_option("Stayed late")
    press(menu, "Save the day")
    stayed = "Night 23:00–09:00 (in charge, stayed late)"
    expect(cell(page, 0, 0)).to_have_attribute("aria-label", stayed)

    keys(page, "Control+c", "ArrowDown", "Control+v")
    expect(cell(page, 1, 0)).to_have_attribute("aria-label", stayed)
    menu = menu_of(page, cell(page, 1, 0))
    press(menu, "Usual times")
    expect(cell(page, 1, 0)).to_have_attribute("aria-label", "Night (in charge)")

    menu = menu_of(page, cell(page, 1, 0))
    menu.get_by_text("A study day, or other work").click()
    press(menu, "As well as the shift")
    expect(cell(page, 1, 0)).to_have_text("N•")
    follow(page, "Day view")
    expect(page.get_by_role("heading", name="Other work")).to_be_visible()
    check_page(page)


def test_the_demos_theatre_has_a_timeline_that_fits_a_phone(demo, sign_in):
    page = sign_in(demo, "head", PHONE)
    follow(page, "Operating suite")
    check_page(page)
    follow(page, "Day view")
    check_page(page)
    page.set_viewport_size(LAPTOP)
    check_page(page)
    assert page.locator(".timeline svg").first.bounding_box()["height"] < 40
