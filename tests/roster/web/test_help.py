"""The manual as the site serves it, the links into it, and the steps to a first roster."""

import re
from urllib.parse import urldefrag, urljoin

from django.test import Client

from roster.models.units import Unit
from roster.reports import manual
from roster.web.help_links import NURSES_PART_OF, PART_OF, help_address
from tests.roster.conftest import fill, page, publish, url
from tests.roster.web.test_access import ROUTES, address_of, ids_in

WITHOUT_A_PART = {"home", "help", "help-chapter"}


def help_on(html):
    return re.search(r'class="masthead-help" href="([^"]*)"', html)[1]


def leads_somewhere(address):
    path, anchor = urldefrag(address)
    response = Client().get(path)
    return response.status_code == 200 and (not anchor or f' id="{anchor}"' in response.text)


def test_each_page_links_to_a_part_of_its_own(period, nurse, head, site_admin):
    ids = ids_in(period, head)
    links = {}
    for client in (Client(), nurse, site_admin):
        for name in ROUTES:
            response = client.get(address_of(name, ids))
            if response.status_code == 200 and b"masthead" in response.getvalue():
                links[name, client] = help_on(response.text)
    assert len(links) > 150
    assert {name for (name, _), link in links.items() if link == url("help")} == WITHOUT_A_PART


def test_each_part_and_each_route_that_is_named_is_there():
    assert set(NURSES_PART_OF) <= set(ROUTES)
    parts = {*PART_OF.values(), *NURSES_PART_OF.values()}
    assert [part for part in parts if not leads_somewhere("/help/" + re.sub("#|$", r"/\g<0>", part, count=1))] == []
    assert help_address("no-such-page", None) == url("help")


def test_a_nurse_and_a_head_nurse_get_their_own_part(nurse, head, unit):
    assert help_on(page(nurse, url("leave", unit))) == "/help/nurse/#leave"
    assert help_on(page(head, url("leave", unit))) == "/help/leave/"


def test_every_link_of_the_manual_leads_somewhere_on_the_site():
    chapters = [url("help-chapter", name) for name in manual.chapter_names()]
    links = {}
    for address in (url("help"), *chapters):
        article = page(Client(), address).partition("<article")[2]
        links[address] = {
            urljoin(address, link) for link in re.findall(r'<\w+ (?:alt="[^"]*" )?(?:href|src)="([^"]*)"', article)
        }

    everything = set().union(*links.values())
    assert [link for link in everything if not link.startswith("/help/") or not leads_somewhere(link)] == []
    assert links[url("help")] >= set(chapters)
    assert url("help-file", "rules.png") in everything


def test_no_link_is_lost_but_to_what_only_a_checkout_has():
    assert [name for name in manual.chapter_names() if "<a>" in manual.chapter(name).html] == ["architecture"]


def test_nothing_else_is_served():
    asked = ("/help/README/", "/help/files/nurse.md", "/help/files/..", "/help/files/..%2FREADME.md")
    assert [Client().get(address).status_code for address in asked] == [404] * 4


def test_a_reader_in_another_language_is_told_that_it_is_english():
    assert "auf Englisch" in Client().get(url("help"), headers={"Accept-Language": "de"}).text
    assert "is in English" not in page(Client(), url("help")).partition("<article")[0]


def test_the_steps_lead_on_to_the_first_published_roster(head, nurse, period):
    unit = Unit.objects.get()
    before = page(head, period)
    assert ("Press Generate, or import a roster." in before, "Collect wishes first" in before) == (True, True)
    assert "Next: Generate" in page(head, url("staff", unit))
    assert "Steps to the first roster" not in page(nurse, url("rules", unit))

    fill(head, period, "DD.....", "..DD...", "....DDD")
    assert "Until then, no nurse sees it." in page(head, period)
    assert f'href="{url("publish", unit, period)}">Next: Publish' in page(head, url("staff", unit))

    publish(head, period)
    assert "Steps to the first roster" not in page(head, period) + page(head, url("staff", unit))
