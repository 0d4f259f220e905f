"""Duties, leave, patients, worked times, hours and searches."""

import pytest

from roster.models.jobs import Job
from roster.worker.running import run_job
from tests.roster import hospital
from tests.roster.api.conftest import Api, fault, numbered
from tests.roster.books import after, balance, paid, sign_off
from tests.roster.conftest import account_for, draft_of, edit, every_table, notices
from tests.roster.hospital import figure, moment, post
from tests.roster.months import travel
from tests.wards import on


@pytest.fixture
def ash():
    made = hospital.ward(time_zone="Europe/Athens")
    made.path = numbered(made.unit)
    return made


def pages(api, path, **query):
    found = [api.get(path, **query).json()]
    while found[-1]["next"]:
        found.append(api.get(path, cursor=found[-1]["next"], **query).json())
    return [page["items"] for page in found]


def test_duties_are_the_published_ones_by_date_a_page_at_a_time(api, ash):
    edit(ash.head, ash.period, "Flo", 1, shift="D")
    found = pages(api, f"{ash.path}/duties", first=on(1), last=on(3), limit=4)
    assert list(map(len, found)) == [4, 4, 1]
    duties = [duty for page in found for duty in page]
    assert [duty["date"] for duty in duties] == [on(1)] * 3 + [on(2)] * 3 + [on(3)] * 3
    assert [duty["nurse"]["staff_number"] for duty in duties[:3]] == ["Ana", "Bo", "Di"]
    assert (duties[2]["start"], duties[2]["end"]) == (f"{on(1)}T19:00:00+02:00", f"{on(2)}T07:00:00+02:00")
    assert fault(api.get(f"{ash.path}/duties", first=on(3), last=on(1)))[:2] == (422, "invalid")
    assert api.get(f"{ash.path}/duties", cursor="9" * 18).json()["items"] == []


def test_a_nurse_is_told_no_staff_number_or_absence(api, ash):
    api.post(f"{ash.path}/leave", staff_number="Bo", type="Sick", first=on(0), last=on(0))
    ana = Api(account_for(ash.unit, "Ana").user)
    seen = [reader.items(f"{ash.path}/duties", first=on(0))[1] for reader in (api, ana)]
    assert [(duty["nurse"]["staff_number"], duty["is_absent"]) for duty in seen] == [("Bo", True), (None, None)]


def test_a_list_that_has_not_changed_is_not_sent_again(api, ash):
    seen = {"If-None-Match": api.get(f"{ash.path}/vacancies")["ETag"]}
    assert api.get(f"{ash.path}/vacancies", seen).status_code == 304
    post(ash, 2, "N", skill="RN")
    (vacancy,) = api.get(f"{ash.path}/vacancies", seen).json()["items"]
    assert (vacancy["date"], vacancy["shift"], vacancy["skill"], vacancy["state"]) == (on(2), "N", "RN", "open")


def test_leave_is_recorded_once_asks_for_cover_and_can_be_cancelled(api, ash):
    sent = {"staff_number": "Ana", "type": "Sick", "first": on(1), "last": on(2)}
    first, second = (api.post(f"{ash.path}/leave", **sent).json() for _ in range(2))
    assert (first, first["state"]) == (second, "approved")
    assert ["Find cover" in notice for notice in notices(ash.head)] == [True]
    assert fault(api.post(f"{ash.path}/leave", **sent | {"last": on(3)})) == (409, "refused", None)
    assert fault(api.post(f"{ash.path}/leave", **sent | {"type": "Flu"})) == (422, "invalid", "type")
    assert fault(api.post(f"{ash.path}/leave", **sent | {"staff_number": "0"})) == (422, "invalid", "staff_number")

    for _ in range(2):
        assert api.post(f"{ash.path}/leave/{first['id']}/cancel", reason="A mistake").json()["state"] == "cancelled"
    assert [each["state"] for each in api.items(f"{ash.path}/leave")] == ["cancelled"]


def test_a_patient_count_moves_the_ratio(api):
    ratio = {"kind": "cover", "name": "Ratio", "needs": [{"shifts": ["D"], "patients_per_nurse": 4}]}
    shifts = [shift | {"patients": 8} for shift in hospital.TWELVE_HOURS]
    made = hospital.ward("Ash", hospital.ASH, ratio, shifts=shifts)
    address = f"units/{made.unit.pk}/patients"
    before = figure(made, 1, "D")
    api.put(f"{address}/{on(1)}/D", patients=13)
    assert (api.items(address), "4" in figure(made, 1, "D")) == ([{"date": on(1), "shift": "D", "patients": 13}], True)
    api.put(f"{address}/{on(1)}/D", patients=None)
    assert (api.items(address), figure(made, 1, "D")) == ([], before)
    assert fault(api.put(f"{address}/{on(1)}/X", patients=1)) == (422, "invalid", "shift")


def worked(who, day, shift, start, end):
    return {"staff_number": who, "date": on(day), "shift": shift, "start": start, "end": end}


class TestWorkedTimes:
    TIMES = [worked("Ana", 0, "D", "07:00", "20:30"), worked("Ed", 0, "N", "19:30", "07:00")]

    @pytest.fixture(autouse=True)
    def _midweek(self, ash, clock):
        travel(clock, moment(2, 12), ash.head)

    def test_they_make_one_version_and_reach_payroll_and_are_taken_once(self, api, ash, clock):
        as_rostered = worked("Bo", 0, "D", "07:00", "19:00")
        answers = [api.post(f"{ash.path}/worked-times", times=[*self.TIMES, as_rostered]).json() for _ in range(2)]
        assert answers == [{"versions": [{"period": ash.period.pk, "number": 2}]}, {"versions": []}]
        assert [paid(ash.head, ash.unit, on(0), name)["worked"] for name in ("Ana", "Ed")] == [49.5, 11.5]
        assert [entry.name for entry in ash.unit.audit_trail.filter(subject="corrections")] == ["Ed", "Ana"]
        assert ash.period.snapshots.count() == 1

        after(clock, ash.period.end, ash.head)
        assert api.items(f"{ash.path}/sign-offs") == []
        sign_off(ash.head, ash.unit, on(0))
        (signed,) = api.items(f"{ash.path}/sign-offs")
        lines = [line for page in pages(api, f"{ash.path}/sign-offs/{signed['id']}/lines", limit=5) for line in page]
        assert sum(line["hours"]["worked"] for line in lines if line["nurse"]["staff_number"] == "Ana") == 49.5

    def test_a_night_that_began_after_midnight_stays_that_night(self, api, ash):
        assert api.post(f"{ash.path}/worked-times", times=[worked("Ed", 0, "N", "00:30", "07:00")]).status_code == 200
        assert api.items(f"{ash.path}/duties", first=on(0), last=on(0))[-1]["start"].startswith(f"{on(1)}T00:30")

    @pytest.mark.parametrize(
        ("row", "words"),
        [
            (worked("Flo", 0, "D", "07:00", "19:00"), "does not have that duty"),
            (worked("Ana", 2, "D", "07:00", "18:00"), "has not come yet"),
            (worked("Ana", 1, "D", "20:00", "23:00"), "not during Day"),
            (worked("Ana", 1, "D", "08:00", "08:00"), "same time"),
            (worked("Ana", -3, "D", "07:00", "19:00"), "no roster is published"),
        ],
    )
    def test_one_bad_row_is_named_and_none_is_saved(self, api, ash, row, words):
        api.get("units")
        before = every_table()
        response = api.post(f"{ash.path}/worked-times", times=[*self.TIMES, row])
        assert (fault(response), every_table()) == ((409, "refused", "times.2"), before)
        assert words in response.json()["error"]["message"]


def test_balances_are_those_of_the_page(api):
    made = hospital.ward(contracts=[{"name": "Full", "hours": 36}], pay={"banks_hours": True})
    made.unit.memberships.get(person__name="Ana").balance_entries.create(date=on(0), kind="adjustment", hours=-2.5)
    hours = {each["nurse"]["name"]: each["hours"] for each in api.items(f"units/{made.unit.pk}/balances")}
    assert (hours["Ana"], hours["Bo"]) == (balance(made.unit), None) == (-2.5, None)


def test_a_generate_is_started_once_and_followed_into_the_draft(api, period):
    address = f"units/{period.unit_id}/periods/{period.pk}"
    seen = {"If-Match": api.get(address)["ETag"]}
    first, second = (api.post(f"{address}/generate", seen, time_limit=60) for _ in range(2))
    assert (first.status_code, first.json()["state"], second["Location"]) == (202, "queued", first["Location"])

    run_job(Job.objects.get().pk)
    job = api.client.get(first["Location"]).json()
    assert (job["state"], job["status"], job["revision"]) == ("done", "optimal", 1)
    assert "".join(draft_of(period)).count("D") == 7
    assert api.get(address)["ETag"] == '"1.0"'
    assert fault(api.post(f"{address}/generate", seen)) == (412, "stale", None)
    assert fault(api.post(f"{address}/generate", first_day=on(30))) == (422, "invalid", "first_day")
    assert api.client.generic("POST", f"/api/v1/{address}/generate").status_code == 202
