"""An admin goes from nothing to a roster, makes it impossible, reads why, and mends it."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import LAPTOP, PHONE, check_page, follow, go, press, tab
from tests.browser.wards import search_for
from tests.served import PASSWORD

STAFF = """\
Ana Silva, RN, 36 hours, ana@example.org
Bo Lind, RN, 36 hours
Cy Okafor, RN, 36 hours
Di Novak, RN, 36 hours
Ed Baptiste, 36 hours
Flo Amari, 24 hours
Gus Meyer, 24 hours
"""


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_a_ward_from_nothing(demo, sign_in, viewport):
    page = sign_in(demo, "admin", viewport)
    follow(page, "New unit")
    page.get_by_label("Name of the unit").fill(f"Birch {viewport['width']}")
    page.get_by_label("Time zone").select_option("Europe/London")
    page.get_by_label("Public holidays of").select_option("United Kingdom")
    page.get_by_label("Region").select_option("Scotland")
    check_page(page)
    press(page, "Create the unit")
    check_page(page)
    press(page, "Two 12-hour shifts")
    check_page(page)

    follow(page, "Next: Staff")
    follow(page, "Import or paste a list")
    page.get_by_label("Or paste its cells").fill(STAFF)
    press(page, "Preview")
    check_page(page)
    press(page, "Import it")
    check_page(page)

    follow(page, "Next: Cover")
    page.get_by_label("Day, Minimum, Every day").fill("1")
    page.get_by_label("Day, Desired, Every day").fill("2")
    page.get_by_label("Day, Desired, Sun").fill("one")
    page.get_by_label("Night, Minimum, Every day").fill("1")
    press(page, "Save the cover")
    expect(page.get_by_text("Day, Desired, Sun: “one” is not a number.")).to_be_visible()
    expect(page.get_by_label("Day, Desired, Every day")).to_have_value("2")
    check_page(page)
    page.get_by_label("Day, Desired, Sun").fill("1")
    press(page, "Save the cover")

    follow(page, "Next: Rules")
    expect(page.get_by_label("United Kingdom")).to_be_checked()
    expect(page.get_by_label("Add the everyday goals too")).to_be_checked()
    check_page(page)
    page.get_by_text("Another, or none").click()
    page.get_by_label("US, 12-hour shifts").check()
    check_page(page)
    press(page, "Add the rules")
    check_page(page)

    follow(page, "Next: Period")
    page.get_by_label("14 days").check()
    check_page(page)
    press(page, "Add the period")
    search_for(page, "10 seconds")
    press(page, "Generate")
    expect(page.get_by_text("It keeps every must")).to_be_visible()
    expect(page.get_by_role("grid").get_by_role("rowheader")).to_have_count(7)

    tab(page, "Rules")
    follow(page, "Add a rule")
    check_page(page)
    follow(page, "Shifts, hours or days off")
    page.get_by_label("Figure", exact=True).fill("1")
    page.get_by_text("Only some shifts").click()
    page.get_by_label("Night", exact=True).check()
    expect(page.locator("#reading")).to_have_text("Nurses work at most 1 Night shift in a roster.")
    page.locator("#id_name").fill("Few nights")
    check_page(page)
    press(page, "Save")

    tab(page, "Roster")
    expect(page.get_by_text("Night needs 14 shifts; the nurses who may work them can give 7.")).to_be_visible()
    press(page, "Generate")
    conflict = page.get_by_role("region", name="No roster can keep all of these musts")
    expect(conflict).to_contain_text("at most 1 Night shift each")
    expect(conflict).to_contain_text("Night: at least 1 nurse a day")
    check_page(page)

    press(page, "Find the nearest roster")
    expect(page.get_by_role("heading", name="The nearest roster")).to_be_visible()
    expect(page.get_by_text("Night: 0 nurses, needs 1")).to_have_count(7)
    check_page(page)
    follow(page, "Back")

    follow(conflict, "Few nights")
    page.get_by_label("A goal").check()
    press(page, "Save")
    tab(page, "Roster")
    search_for(page, "10 seconds")
    press(page, "Generate")
    expect(page.get_by_role("button", name="Generate")).to_be_visible()
    expect(page.get_by_text("It keeps every must")).to_be_visible()
    expect(page.get_by_text("No roster can keep")).to_have_count(0)


def test_the_theatres_hazard_is_pointed_out_and_prevented(demo, sign_in):
    page = sign_in(demo, "head")
    follow(page, "Theatre")
    hazard = page.get_by_text("Afternoon into the next day's Night is 16 hours without a break.")
    expect(hazard).to_be_visible()
    go(page.get_by_role("link", name="what prevents"))
    check_page(page)
    press(page, "Add the must “8 hours of rest”")
    expect(hazard).to_have_count(0)


def test_an_invited_nurse_gets_her_account_and_reads_the_rules(demo, sign_in, open_page):
    head = sign_in(demo, "head")
    follow(head, "Cedar Ward")
    tab(head, "Staff")
    press(head, "Invite Mateo Ruiz")
    check_page(head)
    page = open_page(head.get_by_label("The link").input_value(), PHONE)
    check_page(page)
    page.get_by_label("Username").fill("mateo")
    for field in page.get_by_label("Password").all():
        field.fill(PASSWORD)
    press(page, "Make my account")
    follow(page, "Cedar Ward")
    tab(page, "Rules")
    expect(page.get_by_text("Nurses rest at least 10 hours between shifts.")).to_be_visible()
    check_page(page)


def test_the_other_set_up_pages_are_accessible(demo, sign_in):
    page = sign_in(demo, "admin")
    follow(page, "Cedar Ward")
    unit = page.url
    kinds = ("run", "rest", "weekends", "sequence", "availability", "pairing", "cover", "wishes", "balance", "rotation")
    paths = ["setup/", "edit/", "shifts/new/", "skills/new/", "contracts/new/", "staff/new/", "cover/", "rules/log/"]
    paths += ["rules/groups/shifts/", "rules/groups/dates/"]
    for path in [*paths, *(f"rules/new/{kind}/" for kind in kinds), "periods/"]:
        page.goto(unit + path)
        check_page(page)
    follow(page, "Days before")
    check_page(page)
