"""A head nurse whose rule book is older than today's goals eases it, and then takes the newer ones."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import LAPTOP, PHONE, check_page, follow, press, tab
from tests.browser.wards import generate_the_best, load_unit
from tests.wards import crumbs_ward


@pytest.mark.parametrize("viewport", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_she_takes_a_trade_and_then_the_newer_goals(demo, sign_in, viewport):
    page = sign_in(demo, "admin", viewport)
    load_unit(page, demo, crumbs_ward().model_copy(update={"name": f"Crumbs {viewport['width']}"}))
    expect(page.get_by_text("No cover is set")).to_be_visible()
    generate_the_best(page)
    expect(page.locator("#quality")).to_contain_text("4 of 8")
    check_page(page)

    follow(page, "What would ease it?")
    check_page(page)
    press(page, "Work it out")
    expect(page.get_by_text("Allowing 2 hours either way on contracts grants 4 more days off")).to_be_visible()
    check_page(page)
    press(page, "Take it : ease Hours")
    expect(page.locator("#quality")).to_contain_text("8 of 8")

    page.locator("td[data-date]").first.click()
    page.get_by_role("button", name="S", exact=True).click()
    expect(page.locator("#quality")).to_contain_text("7 of 8")

    tab(page, "Rules")
    expect(page.get_by_text("give or take 2 hours")).to_be_visible()
    follow(page, "See what would change with Everyday goals")
    check_page(page)
    press(page, "Take the ticked rules")
    expect(page.get_by_text("No quick returns").first).to_be_visible()
    expect(page.get_by_role("link", name="See what would change")).to_have_count(0)
    check_page(page)
