import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from roster.actions.editor_commands import Command
from roster.base import rate_limits
from roster.bridge import judges
from roster.bridge.loading import create_unit_from_ward
from roster.models.units import Role
from roster.web import limits
from roster.web.pages import read_json
from scheduler.formats.json_files import WARD_FILE
from tests.roster.conftest import COVER, draft_of, edit, join, member, page, url
from tests.wards import make_ward, ward_data


def test_a_huge_body_is_refused_unread(head, client, unit):
    response = head.post(url("import-staff", unit), CONTENT_LENGTH=str(2**30))
    assert (response.status_code, "10 MB at most" in response.text) == (413, True)
    assert client.post(url("sign-in"), {"username": "x" * 20_000}).status_code == 413


def test_deep_nesting_is_refused(head, site_admin, period):
    deep = "[" * 100_000
    assert head.post(url("draft", period.unit, period), deep, "application/json").status_code == 400
    for route in ("upload-ward", "upload-plan"):
        file = SimpleUploadedFile("deep.json", b'{"a":' + deep.encode())
        assert "nested too deeply" in site_admin.post(url(route), {"file": file}).text


def test_an_upload_of_too_many_nurses_gets_one_fault(site_admin):
    data = {"format": WARD_FILE.name, "version": 1, **ward_data(), "nurses": [{}] * 50_000}
    response = site_admin.post(url("upload-ward"), {"file": SimpleUploadedFile("w.json", json.dumps(data).encode())})
    assert response.context["form"].errors["file"] == ["w.json: nurses: has more than the limit of 1,000 entries"]


def test_a_scripts_message_is_measured_before_it_is_parsed(head, nurse, period):
    unit = period.unit
    for client, address, body in [
        (nurse, url("sheet", unit, period, member(unit, "Ana")), " " * 2**20),
        (nurse, url("weekly-pattern", unit), " " * 2**20),
        (head, url("draft", unit, period), " " * 7 * 2**20),
        (head, url("draft", unit, period), "[]" * 200_000),
        (head, url("draft", unit, period), "0," * 600_000),
    ]:
        response = client.post(address, body, "application/json")
        assert (response.status_code, "too much to save at once" in response.json()["error"]) == (409, True)


def test_the_largest_paste_is_within_the_limits(rf):
    change = {"nurse": 1_000_000_000, "date": "2027-01-18", "shift": "夜勤夜勤夜勤夜勤"}
    body = json.dumps({"revision": 1, "changes": [change] * 60_000}, ensure_ascii=False)
    assert len(read_json(rf.post("/", body, "application/json"), Command, limits.LARGEST_EDIT).changes) == 60_000


def test_one_accounts_flood_is_refused_and_nobody_elses_work_is(head, nurse, period, monkeypatch):
    monkeypatch.setitem(rate_limits.RATES, "requests", 3)
    assert [head.get("/").status_code for _ in range(4)] == [200, 200, 200, 429]
    response = edit(head, period, "Ana", 0, shift="D")
    assert (response["Retry-After"], draft_of(period)[0]) == ("60", ".......")
    assert "more than 3 requests in a minute" in response.json()["error"]
    assert nurse.get("/").status_code == 200


def test_a_borrowed_session_cannot_guess_the_password(nurse):
    tries = [nurse.post(url("account"), {"password": "a guess"}).status_code for _ in range(11)]
    assert tries == [200] * 10 + [429]


def test_files_have_a_rate_of_their_own(head, unit, monkeypatch):
    monkeypatch.setitem(rate_limits.RATES, "files", 1)
    assert [head.post(url("import-staff", unit), {"pasted": "Zed"}).status_code for _ in range(2)] == [302, 429]


def test_a_unit_can_have_300_people_and_40_shifts():
    shifts = [{"code": f"S{n}", "start": f"{n // 2:02}:{n % 2 * 30:02}", "end": "23:00"} for n in range(40)]
    data = ward_data({"kind": "cover", "needs": [{"least": 1}]}, {"kind": "rest", "hours": 11}, shifts=shifts)
    ward = WARD_FILE.validate(data | {"nurses": [{"name": f"Nurse {n}"} for n in range(1, 301)]}, "test")
    period = create_unit_from_ward(ward=ward)
    head = join(period.unit, Role.HEAD)
    assert edit(head, period, "Nurse 300", 6, shift="S39").status_code == 200
    assert "Nurse 300" in page(head, period)
    assert draft_of(period)[-1] == "......S39"


@pytest.mark.parametrize("limit", ["MOST_CHOICES", "MOST_TERMS"])
def test_a_roster_that_is_too_large_says_so_and_can_still_be_made_smaller(limit, monkeypatch):
    monkeypatch.setattr(judges, limit, 20)
    period = create_unit_from_ward(ward=make_ward(COVER, nurses=5, name=limit))
    head = join(period.unit, Role.HEAD)
    assert "too large to check" in page(head, period)
    assert "Cover" in page(head, url("rules", period.unit))
