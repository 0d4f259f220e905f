"""On PostgreSQL the first request is held up in mid-transaction until the second has caught up with it."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial

import pytest

from harness.sites import Deployed
from harness.waiting import eventually
from roster.models.units import Unit
from tests.roster.conftest import as_text, draft_of, member, url


def race(site, table, *requests):
    together = threading.Barrier(len(requests))

    def send(request):
        together.wait()
        return request()

    with ThreadPoolExecutor() as pool:
        with site.stuck_at(table) if isinstance(site, Deployed) else nullcontext() as waiting:
            answers = [pool.submit(send, request) for request in requests]
            eventually(lambda: waiting is None or waiting() >= len(requests))
        return [answer.result() for answer in answers]


def test_two_publishes(site, ward):
    ward.fill()
    ana, heads, address = ward.nurse("Ana").user, [ward.head, ward.another_head("deputy")], ward.url("publish")
    race(site, "roster_version", *(partial(head.post, address, revision=1) for head in heads))
    pages = [head.get(ward.url("period")).text for head in heads]
    told = sorted(("Version 1 is published" in page, "There is nothing new to publish" in page) for page in pages)
    assert told == [(False, True), (True, False)]
    assert (ward.period.versions.count(), ana.notices.count()) == (1, 1)


def test_two_edits(site, ward):
    ward.fill()
    edits = [
        partial(head.send_json, ward.url("draft"), {"revision": 1, "changes": [ward.change("Di", 0, shift)]})
        for head, shift in ((ward.head, "E"), (ward.another_head("deputy"), "N"))
    ]
    answers = dict(zip("EN", race(site, "roster_edit", *edits), strict=True))
    (winner,), (loser,) = ([shift for shift in "EN" if answers[shift].status == status] for status in (200, 409))
    assert (draft_of(ward.period)[3], ward.revision) == (f"{winner}......", 2)
    assert "your change was not saved" in answers[loser].json()["message"]


@pytest.mark.parametrize("needs_approval", [False, True])
def test_two_takers_of_one_swap(site, ward, needs_approval):
    Unit.objects.filter(pk=ward.unit.pk).update(swaps_need_approval=needs_approval)
    ward.fill()
    ward.head.post(ward.url("publish"), revision=1).checked()
    ward.nurse("Ana").post(f"{ward.url('offer-shift')}?date={ward.period.dates[1]}", choice="anyone").checked()
    swap, takers = ward.period.swaps.get(), {name: ward.nurse(name) for name in ("Cy", "Di")}
    address = url("answer-swap", ward.unit, swap)
    race(site, "roster_swap", *(partial(nurse.post, address, step="accept") for nurse in takers.values()))

    told_no = [
        name for name, nurse in takers.items() if "no longer on offer" in nurse.get(url("swaps", ward.unit)).text
    ]
    (winner,) = set(takers) - set(told_no)
    assert ward.period.swaps.get().taker == member(ward.unit, winner)
    if needs_approval:
        ward.head.post(address, step="approve").checked()
    lines = as_text(ward.period, ward.period.versions.get(number=2).cells)
    assert [line[1] for line in lines] == [".", ".", *("D" if name == winner else "." for name in takers)]
    assert (lines, ward.period.versions.count()) == (draft_of(ward.period), 2)
