"""The main pages in each language, on a phone."""

import pytest

from tests.browser.conftest import PHONE, go

YOUR_UNITS = {
    "de": "Ihre Stationen",
    "es": "Sus unidades",
    "id": "Ruangan Anda",
    "ko": "내 병동",
    "en-gb": "Your units",
}
FITS = """() => {
  const rows = new Set([...document.querySelectorAll(".tab-groups li")].map((tab) => tab.offsetTop));
  return document.documentElement.scrollWidth <= innerWidth && rows.size === 1;
}"""


def speak(page, site, language):
    page.goto(f"{site.url}/account/")
    page.locator("select[name=language]").select_option(language)
    go(page.locator("form[action$='language/'] button"))


def addresses_of(links):
    return links.evaluate_all("links => links.map((link) => link.href)")


@pytest.mark.parametrize("username", ["nurse", "head"])
def test_the_tabs_keep_to_one_row_and_nothing_overflows(demo, sign_in, username):
    page = sign_in(demo, username, PHONE)
    go(page.get_by_role("link", name="Cedar Ward", exact=True).first)
    groups = addresses_of(page.locator(".tab-groups a"))
    assert len(groups) == 5

    for language in ("de", "es", "id", "ko"):
        speak(page, demo, language)
        for address in groups:
            page.goto(address)
            assert (page.get_attribute("html", "lang"), page.evaluate(FITS)) == (language, True), address
