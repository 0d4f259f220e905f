from playwright.sync_api import expect

from harness.waiting import eventually, free_port
from tests.browser.conftest import check_page, follow, go_by_touch, press, tab
from tests.browser.sheets import WARD, open_sheet, saved, tap
from tests.browser.wards import generate_the_best, line_of, load_unit, phone_of
from tests.mailbox import mail_server
from tests.served import PASSWORD, serving


def generated_line(admin):
    tab(admin, "Roster")
    generate_the_best(admin)
    return line_of(admin, "Ana")


def test_favourites_on_a_phone_reach_the_roster(demo, sign_in, open_page):
    admin, phone = open_sheet(demo, sign_in, open_page, "Favourites", "ana1")
    tap(phone, "Night")
    press(phone, "Fill week 1")
    tap(phone, "1st choice", 0, 5, 6)
    expect(phone.get_by_text("You have no first choices left")).to_be_visible()
    tap(phone, "2nd choice", 6)
    saved(phone)
    check_page(phone)
    phone.get_by_label("A note").fill("My sister's wedding")
    press(phone, "Done")
    expect(phone.get_by_text("Answered.")).to_be_visible()

    admin.reload()
    expect(admin.get_by_text("2 not answered")).to_be_visible()
    expect(admin.get_by_text("My sister's wedding")).to_be_visible()
    check_page(admin)
    assert generated_line(admin) == ".NNNN.."


def test_scores_on_a_phone_reach_the_roster(demo, sign_in, open_page):
    admin, phone = open_sheet(demo, sign_in, open_page, "Scores", "ana2")
    tap(phone, "Night")
    press(phone, "Fill week 1")
    tap(phone, "Any shift", 1, 2)
    phone.get_by_role("radio", name="3", exact=True).check()
    tap(phone, "Day off", 0, 3, 4, 5, 6)
    saved(phone)
    check_page(phone)
    assert generated_line(admin) == "D..DDDD"


def test_a_dropped_connection_and_an_expired_sign_in_lose_nothing(demo, sign_in, open_page):
    admin, phone = open_sheet(demo, sign_in, open_page, "Favourites", "ana3")
    expect(phone.get_by_text("Each tap is saved")).to_be_visible()
    phone.context.set_offline(True)
    tap(phone, "1st choice", 0)
    expect(phone.get_by_text("No connection")).to_be_visible()
    phone.context.set_offline(False)
    saved(phone)

    phone.context.clear_cookies(name="sessionid")
    tap(phone, "Night", 3)
    expect(phone.get_by_text("Your sign-in has expired")).to_be_visible()
    check_page(phone)
    follow(phone, "Sign in again")
    phone.get_by_label("Username").fill("ana3")
    phone.get_by_label("Password").fill(PASSWORD)
    press(phone, "Sign in")
    saved(phone)
    admin.reload()
    assert line_of(admin, "Ana") == "★..N..."

    follow(phone, "Set my weekly pattern")
    tap(phone, "Night", 1)
    saved(phone)
    check_page(phone)


def test_leave_is_asked_and_answered_and_the_mail_outlives_a_server_that_is_down(demo_home, sign_in, open_page):
    port = free_port()
    with serving(demo_home(), "--demo", EMAIL_URL=f"smtp://127.0.0.1:{port}") as site:
        admin = sign_in(site, "admin")
        ward = load_unit(admin, site, WARD)
        phone = phone_of(admin, open_page, "Ana", "ana")
        follow(phone, "Account")
        phone.get_by_label("E-mail").fill("ana@example.org")
        phone.get_by_label("Your password").fill(PASSWORD)
        check_page(phone)
        press(phone, "Save")
        phone.goto(site.url)
        follow(phone, "Leave")
        phone.get_by_label("First day").fill(str(ward.period.start))
        press(phone, "Send the request")
        check_page(phone)

        tab(admin, "Leave")
        check_page(admin)
        follow(admin, "Answer Ana")
        check_page(admin)
        press(admin, "Approve")
        go_by_touch(phone.get_by_role("link", name="Notices"))
        expect(phone.get_by_text("is approved")).to_be_visible()
        check_page(phone)

        eventually(lambda: "did not go" in site.log.read_text())
        with mail_server(port) as mailbox:
            (message,) = eventually(lambda: mailbox)
        assert message["Subject"].endswith("is approved")
        assert site.url in message.get_content()
