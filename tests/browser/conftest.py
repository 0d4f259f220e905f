import shutil
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.served import PASSWORD, serving

LAPTOP, PHONE = {"width": 1280, "height": 800}, {"width": 375, "height": 700}
PATIENCE = 60_000  # milliseconds; nothing here is a test of speed
GROUPS_OF = {  # for a head nurse, and then for a nurse
    "On duty": ["Today"],
    "Vacancies": ["Today"],
    "Wishes": ["Roster"],
    "What if": ["Roster"],
    "Periods": ["Roster"],
    "Leave": ["Requests"],
    "Swaps": ["Requests"],
    "Extra shifts": ["Requests", "Swaps"],
    "Hours": ["Staff", "More"],
    "Fairness": ["Staff"],
    "Share": ["More"],
    "Cover": ["Set-up"],
    "Wards served": ["Set-up"],
    "Rules": ["Set-up", "More"],
    "Shifts": ["Set-up"],
}

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture(scope="session")
def loaded_demo(tmp_path_factory):
    home = tmp_path_factory.mktemp("loaded") / "home"
    with serving(home, "--demo"):
        pass
    return home


@pytest.fixture(scope="session")
def demo_home(loaded_demo, tmp_path_factory):
    """Gives a folder of data that has the demo, which is far quicker to copy than to load."""
    return lambda: shutil.copytree(loaded_demo, tmp_path_factory.mktemp("demo") / "home")


@pytest.fixture(scope="module")
def demo(demo_home):
    with serving(demo_home(), "--demo") as site:
        yield site


@pytest.fixture
def open_page(browser):
    """Opens a page in a browser of its own. A script error or a blocked resource fails the test."""
    contexts, errors = [], []

    def open_page(url, viewport=LAPTOP):
        # Without fades, Axe measures a button's own colours and not a blend on the way to its hover colours.
        contexts.append(
            browser.new_context(viewport=viewport, has_touch=viewport == PHONE, reduced_motion="reduce", locale="en-GB")
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: "Content Security" in message.text and errors.append(message.text))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def sign_in(open_page):
    def sign_in(site, username, viewport=LAPTOP, *, goes_home=True):
        """Ends on the home page, or else on whichever she lands on."""
        page = open_page(site.url, viewport)
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Sign in")
        if goes_home and urlsplit(page.url).path != "/":
            page.goto(site.url)
        return page

    return sign_in


def go(control):
    """Playwright's click ends as the next page starts to arrive, with only some of its rows and none of its scripts."""
    control.click()
    control.page.wait_for_load_state()


def go_by_touch(link):
    """A tap does not even wait for the next page to start."""
    with link.page.expect_event("load"):
        link.tap()


def press(scope, name):
    go(scope.get_by_role("button", name=name, exact=True))


def follow(scope, name):
    go(scope.get_by_role("link", name=name, exact=True).first)


def download(page, name, path):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).or_(page.get_by_role("button", name=name, exact=True)).click()
    started.value.save_as(path)
    return path


def tab(page, name):
    """Opens one of a unit's pages, by way of its group if it is not on show."""
    tabs = page.locator(".tabs")
    if not tabs.get_by_role("link", name=name, exact=True).count():
        follow(tabs, next(group for group in GROUPS_OF[name] if tabs.get_by_role("link", name=group).count()))
    follow(tabs, name)


def check_page(page):
    """Axe finds nothing, and nothing makes the page itself scroll sideways."""
    page.wait_for_load_state()
    rules = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]}
    violations = Axe().run(page, options=rules).response["violations"]
    assert [(found["id"], found["nodes"][0]["html"]) for found in violations] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
