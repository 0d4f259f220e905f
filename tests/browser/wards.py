"""Small units for browser tests, made the way an admin makes them."""

from datetime import date

from playwright.sync_api import expect

from roster.serving.demo import starting_soon
from scheduler.formats.json_files import WARD_FILE
from tests.browser.conftest import PATIENCE, PHONE, follow, press, tab
from tests.served import PASSWORD


def load_unit(admin, site, ward, days_earlier=0):
    """Uploads the ward, moved to start soon, and leaves the admin's page on it. Returns the moved ward."""
    ward = starting_soon(ward, date.today()).moved(-days_earlier)
    admin.goto(f"{site.url}/units/upload/")
    file = {"name": "ward.json", "mimeType": "application/json", "buffer": WARD_FILE.format(ward).encode()}
    admin.get_by_label("Ward file").set_input_files(file)
    press(admin, "Load")
    return ward


def phone_of(admin, open_page, name, username):
    """Invites someone, and returns the page on which she has just made her account."""
    tab(admin, "Staff")
    press(admin, f"Invite {name}")
    page = open_page(admin.get_by_label("The link").input_value(), PHONE)
    follow(admin, "Back to the staff")
    page.get_by_label("Username").fill(username)
    for field in page.get_by_label("Password").all():
        field.fill(PASSWORD)
    press(page, "Make my account")
    return page


def search_for(page, time):
    page.get_by_text("Options", exact=True).click()
    page.get_by_label("How long to search").select_option(time)
    page.get_by_text("Options", exact=True).click()


def generate_the_best(page):
    """With time to spare for the proof, which a slow machine may need."""
    search_for(page, "5 minutes")
    press(page, "Generate")
    expect(page.get_by_text("Proven best")).to_be_visible(timeout=5 * 60_000 + PATIENCE)
    page.wait_for_load_state()  # a search that ends loads the page afresh


def line_of(page, name):
    """A nurse's row of the grid, with a dot for a blank."""
    row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name=name, exact=True))
    return "".join(text.strip() or "." for text in row.locator("[data-date]").all_inner_texts())
