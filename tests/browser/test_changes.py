from datetime import date, timedelta

from playwright.sync_api import expect

from tests.browser.conftest import PHONE, check_page, follow, go, press, tab
from tests.browser.wards import line_of


def test_a_change_from_a_day_a_correction_and_their_trail(demo, sign_in):
    page = sign_in(demo, "head")
    follow(page, "Cedar Ward")
    cell = page.locator("td.past[data-date]", has_text="D").first
    name = cell.locator("xpath=../th").inner_text()
    before = line_of(page, name)
    cell.click()
    page.keyboard.press("Delete")
    expect(page.locator("#editor-status")).to_contain_text("That is on the record")
    page.get_by_text("Options", exact=True).click()
    expect(page.get_by_label("Change the days from")).to_be_visible()
    check_page(page)

    follow(page, "Publish…")
    expect(page.get_by_role("heading", name="It corrects days that have passed")).to_be_visible()
    check_page(page)
    press(page, "Put these back as they were published")
    tab(page, "Roster")
    assert line_of(page, name) == before

    page.set_viewport_size(PHONE)
    tab(page, "Staff")
    page.get_by_role("searchbox").fill(name.lower())
    press(page, "Search")
    follow(page, name)
    follow(page, "Change")
    expect(page.locator(".touched")).to_contain_text("What is published stays as it is.")
    soon = date.today() + timedelta(days=2)
    page.get_by_label("This holds from").fill(str(soon))
    expect(page.locator(".touched")).to_contain_text("It touches what is published")
    page.get_by_label("Counts toward cover").uncheck()
    check_page(page)
    press(page, "Save")
    follow(page, name)
    expect(page.get_by_text("Counts toward cover: no")).to_be_visible()
    check_page(page)

    go(page.locator(f"a[href$='day={soon}']", has_text="Move or call off"))  # she may have another change to come
    check_page(page)
    press(page, "Call it off")
    check_page(page)
    follow(page, name)
    follow(page, "Audit trail")
    expect(page.get_by_text("After: counts toward cover: no")).to_be_visible()
    check_page(page)

    tab(page, "Leave")
    page.get_by_label("Find a name").fill(name)
    expect(page.get_by_label("Who").locator("option:checked")).to_have_text(name)
