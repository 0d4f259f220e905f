"""Nothing that she does in the grid or on her sheet is lost, whatever the connection or a colleague does meanwhile."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE, check_page, follow, go_by_touch, press
from tests.browser.grids import LEGAL, cell, keys, lines, open_grid, paste
from tests.browser.sheets import open_sheet, saved, tap
from tests.browser.wards import line_of


@pytest.fixture
def page(demo, sign_in):
    return open_grid(demo, sign_in)


@pytest.fixture
def colleague(page):
    """On a phone, with the same grid."""
    context = page.context.browser.new_context(storage_state=page.context.storage_state(), viewport=PHONE)
    other = context.new_page()
    other.goto(page.url)
    yield other
    context.close()


def open_menu(page, row, day):
    cell(page, row, day).click()
    keys(page, "Enter")
    return page.get_by_role("textbox", name="Note")


def test_edits_made_offline_merge_and_a_clash_waits_for_her(page, colleague):
    page.context.set_offline(True)
    cell(page, 0, 0).click()
    keys(page, *["n", "ArrowRight"] * 5)
    expect(page.get_by_text("No connection")).to_be_visible()
    cell(colleague, 0, 1).click()
    keys(colleague, "d", "1", "2", "ArrowDown", "n")
    assert lines(colleague) == [".D12.....", ".N.....", "......."]

    page.context.set_offline(False)
    held = page.locator("#held")
    expect(held).to_contain_text("Theirs: Long day. Yours: Night.")
    cell(page, 2, 0).click()
    keys(page, "n")
    assert lines(page) == ["ND12NNN..", ".N.....", "N......"]
    cell(page, 1, 2).click()
    keys(page, "d", "Enter")
    expect(page.locator("#editor-status")).to_contain_text("but not the changes listed below. It breaks a must")
    page.reload()
    check_page(page)
    held.get_by_role("button", name="Use mine").click()
    expect(held).to_be_empty()
    assert lines(page)[0] == "NNNNN.."

    note = open_menu(page, 2, 0)
    open_menu(colleague, 2, 0).fill("Theirs")
    keys(colleague, "Enter")
    expect(cell(page, 2, 0)).to_have_attribute("title", "Night; note: Theirs")  # behind her open menu
    note.fill("Hers")
    keys(page, "Enter")
    expect(held).to_contain_text("Theirs: note “Theirs”. Yours: note “Hers”.")
    colleague.reload()
    check_page(colleague)


def test_notes_study_days_and_half_typed_codes_are_kept_as_meant(page):
    paste(page, LEGAL)
    ways_out = [
        lambda: page.locator('#cell-menu [data-set="N"]').click(),
        lambda: (page.get_by_label("In charge").last.check(), keys(page, "Escape")),
        lambda: (
            page.get_by_text("A study day, or other work").click(),
            page.get_by_role("button", name="Enter it").click(),
        ),
        lambda: keys(page, "Escape"),
    ]
    for day, leave_menu in enumerate(ways_out):
        open_menu(page, 0, day).fill(f"Note {day}")
        leave_menu()
        expect(cell(page, 0, day)).to_have_attribute("title", re.compile(f"note: Note {day}"))
    assert lines(page)[0] == "ND•...D"

    cell(page, 0, 2).drag_to(cell(page, 2, 0))
    assert lines(page)[::2] == ["ND....D", "•...DD."]
    keys(page, "Control+x", "ArrowRight", "Control+v")
    assert lines(page)[2] == ".•..DD."
    expect(cell(page, 2, 1)).to_have_attribute("title", "Study day, 09:00–17:00")

    cell(page, 1, 0).click()
    keys(page, "d")
    page.locator('.toolbar [data-set="N"]').click()
    keys(page, "ArrowRight", "d", "Delete", "ArrowRight")
    assert lines(page)[1] == "N.DD..."


def test_the_page_keeps_up_with_a_search_and_with_leave_but_waits_for_her_note(page, colleague):
    paste(page, LEGAL)
    page.route("**/jobs/*/", lambda route: route.abort())  # so that she has the menu open when it ends
    press(page, "Generate")
    open_menu(page, 0, 0).fill("Typed as it ended")
    expect(page.get_by_text("The site is not answering")).to_be_visible()
    page.route("**/jobs/*/", lambda route: route.fulfill(status=404))  # as when its period has been deleted
    expect(page.locator(".alert[role=alert]:visible")).to_have_text(re.compile("has been deleted"))
    page.unroute("**/jobs/*/")
    for _ in range(2):
        page.wait_for_event("response", lambda response: "hx-redirect" in response.headers)
    with page.expect_event("load"):
        keys(page, "Enter")
    expect(cell(page, 0, 0)).to_have_attribute("title", re.compile("note: Typed as it ended"))

    paste(page, LEGAL)
    expect(page.locator("#verdict")).to_contain_text("It keeps every must")
    colleague.reload()
    follow(colleague, "Someone is absent")
    colleague.get_by_label("Who").select_option("Ana")
    with colleague.expect_event("load"):
        colleague.get_by_role("button", name="Record it").dblclick()
    expect(colleague.locator(".alert:visible")).to_have_text(re.compile("Leave is recorded"))
    expect(page.locator("#verdict")).to_contain_text("Breaks musts")


def test_taps_made_offline_are_sent_from_any_page_and_overwrite_nothing(demo, sign_in, open_page):
    admin, phone = open_sheet(demo, sign_in, open_page, "Favourites", "ana9")
    sheet = phone.url
    phone.route(sheet, lambda route: route.abort() if route.request.method == "POST" else route.continue_())
    tap(phone, "1st choice", 6)
    phone.get_by_role("button", name="Discard them").tap()
    expect(phone.locator(".unsaved")).to_have_count(0)
    tap(phone, "Night", 0, 1)
    phone.goto(demo.url)
    expect(phone.get_by_role("link", name="Wishes for")).to_contain_text("Some are not saved yet")
    discard = phone.get_by_role("button", name="Discard them")
    discard.focus()
    with phone.expect_event("requestfailed"):
        phone.evaluate("dispatchEvent(new Event('online'))")
    expect(discard).to_be_focused()
    check_page(phone)

    overview = admin.url
    admin.goto(sheet)
    admin.get_by_label("2nd choice").check()
    admin.locator("[data-day]").nth(1).click()
    saved(admin)
    with phone.expect_response(sheet):
        phone.unroute(sheet)
    admin.goto(overview)
    assert line_of(admin, "Ana") == "N☆....."

    go_by_touch(phone.get_by_role("link", name="Open the sheet"))
    expect(phone.locator("#overtaken")).to_contain_text("prefers Night")
    expect(phone.locator("#save-status")).to_have_text("Not all of it is saved.")
    check_page(phone)
    press(phone, "Use what I entered here")
    saved(phone)

    follow(phone, "Set my weekly pattern")
    tap(phone, "Day", 1, 2)
    saved(phone)
    phone.goto(sheet)
    phone.get_by_role("button", name="Use my weekly pattern").dblclick()
    expect(phone.locator(".marks span")).to_have_text(["N", "N", "D"])
    press(phone, "Undo")
    saved(phone)
    admin.reload()
    assert line_of(admin, "Ana") == "NN....."
