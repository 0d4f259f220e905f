"""The pages of the site's admin and of signing in."""

from playwright.sync_api import expect

from harness.waiting import eventually
from tests.browser.conftest import LAPTOP, PHONE, check_page, download, follow, press, tab


def test_the_status_page_shows_the_real_workers(demo, sign_in):
    for viewport in (LAPTOP, PHONE):
        page = sign_in(demo, "admin", viewport)
        follow(page, "Site status")
        eventually(lambda page=page: page.reload() and page.get_by_text("all answer").count())
        expect(page.get_by_text("Ready")).to_have_count(3)
        check_page(page)


def test_an_admin_exports_and_anonymises_someone_who_has_left(demo, sign_in, tmp_path):
    page = sign_in(demo, "admin")
    follow(page, "Cedar Ward")
    tab(page, "Staff")
    follow(page, "Priya Raman")
    follow(page, "Change")
    page.get_by_label("Last day").fill("2026-01-31")
    press(page, "Save")
    follow(page, "Priya Raman")
    follow(page, "Change")
    follow(page, "Export or anonymise their personal data")
    check_page(page)
    assert '"name": "Priya Raman"' in download(page, "Download their data", tmp_path / "hers.json").read_text()
    page.set_viewport_size(PHONE)
    check_page(page)
    page.get_by_label("I am sure").check()
    press(page, "Anonymise them")
    expect(page.get_by_text("They are now")).to_be_visible()
    expect(page.get_by_text("Priya")).to_have_count(0)


def test_wrong_passwords_pause_the_sign_in(demo, open_page):
    page = open_page(demo.url, PHONE)
    check_page(page)
    for _ in range(5):
        page.get_by_label("Username").fill("someone")
        page.get_by_label("Password").fill("a guess")
        press(page, "Sign in")
    expect(page.get_by_role("heading", name="Too many wrong passwords")).to_be_visible()
    check_page(page)
