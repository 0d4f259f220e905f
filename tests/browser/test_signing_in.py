"""Single sign-on against a real provider, and both kinds of second factor."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import pyotp
import pytest
from playwright.sync_api import expect

from harness.sites import connected_to
from roster.models.units import Membership
from tests.browser.conftest import LAPTOP, PHONE, check_page, follow, go, press
from tests.provider import identity_provider
from tests.roster.conftest import soon
from tests.served import serving
from tests.wards import make_ward

pytestmark = pytest.mark.usefixtures("own_databases")


@pytest.fixture(scope="module")
def provider():
    with identity_provider() as provider:
        provider.knows("pat", preferred_username="pat", groups=["it"])
        provider.knows("ana", preferred_username="ana", employee="S-1")
        provider.knows("bo", preferred_username="bo")
        yield provider


def add_ward(site):
    with connected_to(site.database_url):
        unit = soon(make_ward(nurses=3)).unit
        Membership.objects.filter(person__name="Ana").update(staff_number="S-1")
    return unit


@pytest.fixture(scope="module")
def site(own_databases, provider, tmp_path_factory):
    settings = provider.environment(NAME="St Elsewhere", STAFF_CLAIM="employee", ADMIN_GROUP="it")
    settings |= {"WARDROSTER_PASSWORDS": "0", "WARDROSTER_WEBHOOK_HOSTS": "hr.invalid"}
    with serving(tmp_path_factory.mktemp("site") / "home", **settings) as site:
        with ThreadPoolExecutor() as aside:  # Django refuses queries in the thread that drives the browser
            site.unit = aside.submit(add_ward, site).result()
        site.url = site.url.replace("127.0.0.1", "localhost")  # a passkey needs a name
        yield site


@pytest.fixture
def open_at(open_page, provider):
    def open_at(address, viewport=LAPTOP):
        page = open_page("about:blank", viewport)
        # The provider's page asks for a style sheet from elsewhere.
        page.context.route(lambda url: url.startswith("https:"), lambda route: route.abort())
        page.goto(address)
        return page

    return open_at


def at_the_provider(page, button, subject):
    follow(page, button)
    page.get_by_placeholder("sub").fill(subject)
    press(page, "Authorize")


def sign_on(page, subject):
    at_the_provider(page, "Sign in with St Elsewhere", subject)


def sign_out(page, site):
    page.goto(f"{site.url}/account/")
    go(page.get_by_role("main").get_by_role("button", name="Sign out"))


def test_an_admin_by_her_group_invites_someone_who_was_turned_away(site, open_at):
    bo = open_at(site.url, PHONE)
    check_page(bo)
    expect(bo.get_by_label("Password")).to_have_count(0)
    sign_on(bo, "bo")
    expect(bo.get_by_role("alert").filter(has_text="no account here")).to_be_visible()

    pat = open_at(f"{site.url}/units/{site.unit.pk}/staff/")
    sign_on(pat, "pat")
    go(pat.get_by_role("row", name="Bo").get_by_role("button", name="Invit"))
    bo.goto(pat.locator("#copyable").input_value())
    check_page(bo)
    at_the_provider(bo, "Join with St Elsewhere", "bo")
    expect(bo.get_by_role("heading", name="Hello, Bo")).to_be_visible()

    pat.goto(site.url)
    follow(pat, "Site settings")
    for name in ("General", "Accounts", "Tokens", "Webhooks"):
        follow(pat, name)
        check_page(pat)


def test_a_nurse_by_her_staff_number_adds_a_passkey_and_an_app_and_signs_in_with_each(site, open_at):
    page = open_at(site.url, PHONE)
    tools = page.context.new_cdp_session(page)
    tools.send("WebAuthn.enable")
    phone = {"protocol": "ctap2", "transport": "internal", "hasUserVerification": True, "isUserVerified": True}
    tools.send("WebAuthn.addVirtualAuthenticator", {"options": phone})
    sign_on(page, "ana")
    follow(page, "Account")
    follow(page, "Signing in")
    follow(page, "Add a passkey")
    check_page(page)
    page.get_by_role("button", name="Make the passkey").dblclick()
    expect(page.locator(".recovery-codes li")).to_have_count(10)
    check_page(page)
    press(page, "I have saved them")

    follow(page, "Add an authenticator app")
    check_page(page)
    app = pyotp.TOTP(page.locator(".secret").inner_text().replace(" ", ""))
    page.get_by_role("textbox", name="Code").fill(app.now())
    press(page, "Add it")
    expect(page.get_by_role("button", name="Remove")).to_have_count(2)
    check_page(page)

    sign_out(page, site)
    sign_on(page, "ana")
    check_page(page)
    page.get_by_role("button", name="Use your passkey").click()
    expect(page.get_by_role("heading", name="Hello, Ana")).to_be_visible()

    other = open_at(site.url)
    sign_on(other, "ana")
    other.get_by_role("textbox", name="Code").fill(app.at(datetime.now() + timedelta(seconds=30)))  # hers is used up
    other.get_by_role("button", name="Sign in").dblclick()
    expect(other.get_by_role("heading", name="Hello, Ana")).to_be_visible()

    other.goto(f"{site.url}/account/signing-in/")
    press(other, "Sign out there")
    page.reload()
    expect(page.get_by_role("link", name="Sign in with St Elsewhere")).to_be_visible()
