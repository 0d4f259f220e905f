import re

import pytest

from roster.models.leave import Leave
from roster.models.units import Person, Role
from tests.forms import OpenForm
from tests.roster.conftest import Import, account_for, draft_of, edit, join, member, notices, publish, submit, url
from tests.roster.hospital import ASH, REST, absent, cover, figure, moment, published, query, take, text_of, ward
from tests.roster.months import breaches, travel
from tests.wards import on


@pytest.fixture
def ash(clock):
    made = ward()
    travel(clock, moment(1, 5, 30), made.head)
    return made


def takers_on(text):
    return re.findall(r'Said yes<span class="visually-hidden"> (\w+)', text)


class TestHerOwnReport:
    def test_it_holds_at_once_and_alerts_the_head_nurse_once_for_two_clicks(self, ash):
        form = OpenForm(account_for(ash.unit, "Ana"), url("report-sick", ash.unit), "I cannot work on Tue 19 Jan")
        form.send()
        form.send()
        leave = Leave.objects.get()
        assert (leave.state, leave.kind, leave.lost) == ("approved", "Sick", {ash.unit.pk: {leave.first: 12}})
        assert notices(ash.head) == ["Ana cannot come: Tue 19 Jan, Day"]
        assert figure(ash, 1, "D") == "1 of 2"

    def test_a_waiting_request_and_half_a_days_leave_give_way(self, ash):
        hers = member(ash.unit, "Ana").leave
        hers.create(first=on(1), last=on(1), is_half=True)
        hers.create(first=on(2), last=on(4), state="requested", kind="Annual")
        account_for(ash.unit, "Ana").post(url("report-sick", ash.unit), {"first": on(1), "last": on(2)})
        standing = hers.standing().order_by("first").values_list("kind", "state", "first", "last")
        assert [tuple(map(str, row)) for row in standing] == [
            ("Sick", "approved", on(1), on(2)),
            ("Annual", "requested", on(3), on(4)),
        ]

    @pytest.mark.parametrize(
        ("first", "last", "told"), [(0, 0, "has passed"), (5, 5, "too far off"), (1, 9, "Anything longer")]
    )
    def test_it_is_no_way_to_give_herself_leave(self, ash, first, last, told):
        fields = {"first": on(first), "last": on(last)}
        assert told in account_for(ash.unit, "Ana").post(url("report-sick", ash.unit), fields, follow=True).text
        assert not Leave.objects.exists()

    def test_each_unit_that_loses_her_is_alerted(self, ash):
        other = ward("Elm", {"Gil": "DDDDDDD"})
        shared = other.unit.memberships.create(person=member(ash.unit, "Flo").person)
        edit(other.head, other.period, "Flo", 1, shift="N")
        publish(other.head, other.period, override="on", reason="Short")
        assert shared.duties.count() == 1
        account_for(ash.unit, "Flo").post(url("report-sick", ash.unit), {"first": on(1)})
        assert notices(other.head) == ["Flo cannot come: Tue 19 Jan, Night"]


class TestFindingCover:
    def test_it_is_offered_to_the_legal_and_the_first_gets_it_without_the_drafts_other_edits(self, ash):
        cy, ed, flo = (account_for(ash.unit, name) for name in ("Cy", "Ed", "Flo"))
        edit(ash.head, ash.period, "Ed", 5, shift="D")
        text = absent(ash, 1, "D", "Ana").text
        assert takers_on(text) == ["Flo", "Cy"]  # Ed and Di are on nights either side
        assert "Off that day, no overtime." in text
        assert [notices(each) for each in (flo, ed)] == [["On offer: Ash: Tue 19 Jan, Day 07:00–19:00"], []]

        vacancy = ash.period.vacancies.get()
        assert "It is yours" in take(cy, ash, vacancy).text
        assert "taken already" in take(flo, ash, vacancy).text
        assert published(ash) == ["D.DD...", "DDD.DDD", ".D.DDDD", ".NNNNNN", "N......", "......."]
        assert draft_of(ash.period) == ["D.DD...", "DDD.DDD", ".D.DDDD", ".NNNNNN", "N....D.", "......."]
        assert (figure(ash, 1, "D"), breaches(ash.period)) == ("2 of 2", [])
        assert notices(ash.head) == ["Cy has taken Tue 19 Jan, Day 07:00–19:00"]
        assert "Absent: Ana" in text_of(ash.head, "/today/")

    def test_what_is_published_is_all_that_the_draft_had_to_say(self, ash):
        absent(ash, 1, "D", "Ana")
        take(account_for(ash.unit, "Flo"), ash, ash.period.vacancies.get())
        assert "nothing new to publish" in publish(ash.head, ash.period).text

    def test_ringing_round_tells_nobody_and_keeps_the_answers(self, ash):
        flo = account_for(ash.unit, "Flo")
        submit(ash.head, url("edit-member", ash.unit, member(ash.unit, "Flo")), phone="+44 (0)7700 900123")
        assert 'href="tel:+447700900123"' in absent(ash, 1, "D", "Ana", step="ring").text
        assert (notices(flo), "None is on offer" in text_of(flo, url("extra-shifts", ash.unit))) == ([], True)

        address = ash.period.vacancies.get().get_absolute_url()
        OpenForm(ash.head, address, "No answer Flo").send()
        text = OpenForm(ash.head, address, "Declined Cy").send().text
        assert ("No answer, Tue 19 Jan, 05:30" in text, 'tag-bad">Declined' in text) == (True, True)
        assert "Filled by Flo" in OpenForm(ash.head, address, "Said yes Flo").send().text

    def test_two_head_nurses_make_one_vacancy(self, ash):
        address = url("absent", ash.unit) + query(ash, 1, "D", "Ana")
        forms = [OpenForm(each, address, "Offer") for each in (ash.head, join(ash.unit, Role.HEAD, "deputy"))]
        assert ["dealt with already" in form.send().text for form in forms] == [False, True]
        assert (ash.period.vacancies.count(), Leave.objects.count()) == (1, 1)

    def test_an_edit_of_the_takers_cell_waits_for_its_author(self, ash):
        edit(ash.head, ash.period, "Flo", 1, shift="N")
        absent(ash, 1, "D", "Ana")
        take(account_for(ash.unit, "Flo"), ash, ash.period.vacancies.get())
        assert (published(ash)[5], draft_of(ash.period)[5]) == (".D.....", ".D.....")
        assert "Theirs: <strong>Day</strong>. Yours: <strong>Night</strong>" in text_of(ash.head, ash.period)
        assert "A filled vacancy has replaced a change in your draft: Flo, Tue 19 Jan" in notices(ash.head)

    def test_someone_who_goes_home_keeps_her_hours_and_the_taker_works_the_rest(self, clock):
        exact = {"kind": "cover", "name": "Cover", "needs": [{"shifts": ["D"], "target": 2}]}
        ash = ward("Ash", ASH, exact, REST)
        travel(clock, moment(1, 11, 5), ash.head)
        absent(ash, 1, "D", "Ana", has_come="yes", last=on(2))
        take(account_for(ash.unit, "Flo"), ash, ash.period.vacancies.get())
        duties = ash.period.duties.filter(date=on(1), has_usual_times=False)
        assert [(str(each.member), each.start, each.end) for each in duties] == [
            ("Ana", moment(1, 7), moment(1, 11, 5)),
            ("Flo", moment(1, 11, 15), moment(1, 19)),
        ]
        assert [(str(each.first), each.hours) for each in Leave.objects.all()] == [(on(1), 7.92), (on(2), None)]
        assert (figure(ash, 1, "D"), ash.period.versions.get(number=2).correction_reason) == ("2 of 2", "An absence.")

    def test_it_asks_for_the_skill_that_the_shift_has_lost(self, clock):
        skills = {"Ana": ["Senior"], "Cy": ["Senior"], "Bo": ["HCA"]}
        ash = ward("Ash", ASH, cover(2, 1, {"shifts": ["D"], "skill": "Senior", "least": 1}), REST, skills=skills)
        travel(clock, moment(1, 5), ash.head)
        assert takers_on(absent(ash, 1, "D", "Ana").text) == ["Cy"]
        assert takers_on(absent(ash, 1, "D", "Bo").text) == ["Flo", "Cy"]


class TestPhoneNumbers:
    def test_colleagues_never_see_one(self, ash):
        Person.objects.filter(name="Bo").update(phone="07700 900123")
        ana = account_for(ash.unit, "Ana")
        assert "900123" in text_of(ash.head, url("person", ash.unit, member(ash.unit, "Bo")))
        for route in ("my-shifts", "ward-grid"):
            assert "900123" not in text_of(ana, f"{url(route, ash.unit, ash.period)}?date={on(1)}")

    def test_a_bad_one_is_refused_and_an_older_form_leaves_it_alone(self, ash):
        address = url("edit-member", ash.unit, member(ash.unit, "Bo"))
        assert "Write one number in digits" in submit(ash.head, address, phone="ask Ana").text
        submit(ash.head, address, phone="07700 900123")
        submit(ash.head, address, phone=None, staff_number="7")
        assert Person.objects.get(name="Bo").phone == "07700 900123"

    def test_a_staff_list_brings_them_and_goes_on_without_a_bad_one(self, ash):
        listed = Import(ash.head, "staff", ash.unit, "Name\tMobile\nAna\t07700 900123\nBo\t1 or 2")
        assert "is not one phone number, so it is left out" in listed.text
        listed.apply()
        assert list(Person.objects.exclude(phone="").values_list("name", "phone")) == [("Ana", "07700 900123")]


def test_a_leavers_shift_is_a_gap_on_today_and_under_find_cover(ash):
    ash.unit.memberships.filter(person__name="Ana").update(ends=on(1))
    assert [figure(ash, day, "D") for day in (1, 2)] == ["2 of 2", "1 of 2"]
    assert "Find cover" in text_of(ash.head, "/")
    gaps = ash.head.get(url("repair", ash.unit, ash.period)).context["gaps"]
    assert [(gap.nurse.name, str(gap.date)) for gap in gaps] == [("Ana", on(2)), ("Ana", on(3))]

    absent(ash, 2, "D", "Ana")
    assert (published(ash)[0], ash.period.vacancies.count(), Leave.objects.count()) == ("DD.D...", 1, 0)


def test_whoever_is_fresh_off_nights_comes_later_and_the_line_says_why():
    rested = {"kind": "rest", "name": "Rest after nights", "shifts": ["N"], "hours": 46, "goal": {}}
    birch = ward("Birch", {"Ana": "...D...", "Bo": ".N.....", "Cy": "DD...DD"}, rested)
    text = absent(birch, 3, "D", "Ana", step="ring").text
    assert takers_on(text) == ["Cy", "Bo"]
    assert "Off that day, no overtime, goes against “Rest after nights”." in text


def test_a_shift_that_has_begun_is_offered_from_when_she_would_join(ash, clock):
    flo = account_for(ash.unit, "Flo")
    travel(clock, moment(1, 10, 20), ash.head, flo)
    text = absent(ash, 1, "D", "Ana").text
    assert ("The pool" in text, "Next: An agency" in text) == (False, True)
    assert notices(flo)[0] == "On offer: Ash: Tue 19 Jan, Day 10:30–19:00"
    assert "It is yours. Ash: Tue 19 Jan, Day 10:30–19:00" in take(flo, ash, ash.period.vacancies.get()).text


def test_with_no_head_nurse_the_sites_admin_is_told(ash, site_admin):
    ash.unit.memberships.filter(role=Role.HEAD).delete()
    account_for(ash.unit, "Ana").post(url("report-sick", ash.unit), {"first": on(1)})
    assert notices(site_admin) == ["Ana cannot come: Tue 19 Jan, Day"]
