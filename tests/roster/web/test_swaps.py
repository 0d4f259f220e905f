from datetime import UTC, datetime, time, timedelta

import pytest

from roster.actions.parts import remove_part
from roster.actions.periods import roll_forward
from roster.actions.swap_endings import expire_swaps
from roster.models.rosters import Period
from roster.models.swaps import Swap
from roster.models.units import Unit
from tests.forms import OpenForm
from tests.roster.conftest import (
    COVER,
    account_for,
    as_text,
    draft_of,
    edit,
    fill,
    member,
    notices,
    page,
    publish,
    soon,
    submit,
    url,
)
from tests.wards import make_ward

LINES = ["DD....D", "N.DD...", "....DD.", "......."]
GIVEN_TO_CY = ["D.....D", LINES[1], ".D..DD.", LINES[3]]


@pytest.fixture
def period():
    return soon(make_ward(COVER, {"kind": "rest", "hours": 11}, nurses=4))


@pytest.fixture(autouse=True)
def _published(head, period):
    fill(head, period, *LINES)
    publish(head, period)


@pytest.fixture
def cy(unit):
    return account_for(unit, "Cy")


def offer_url(period, day=1):
    return f"{url('offer-shift', period.unit, period)}?date={period.dates[day]}"


def offer(client, period, choice="anyone", day=1):
    return client.post(offer_url(period, day), {"choice": choice}, follow=True)


def step(client, name):
    swap = Swap.objects.first()
    return client.post(url("answer-swap", swap.period.unit, swap), {"step": name}, follow=True)


def published(period):
    return as_text(period, period.versions.last().cells)


def test_she_sees_only_the_colleagues_for_whom_it_is_legal(nurse, period):
    context = nurse.get(offer_url(period)).context
    assert [str(each) for each in context["takers"]] == ["Cy", "Di"]  # Bo has just come off a night
    assert [(str(who), len(trades)) for who, trades in context["trades"]] == [("Cy", 2)]
    assert "no longer possible" in offer(nurse, period, member(period.unit, "Bo").pk).text


def test_an_offer_is_accepted_approved_published_and_replayed_onto_the_draft(nurse, cy, head, period):
    edit(head, period, "Di", 6, shift="N")
    offer(nurse, period)
    assert notices(cy)[-1].startswith("On offer: Ana's Day")
    step(cy, "accept")
    assert period.versions.count() == 1
    assert step(cy, "approve").status_code == 403
    step(head, "approve")
    assert (period.versions.count(), published(period)) == (2, GIVEN_TO_CY)
    assert draft_of(period) == [*GIVEN_TO_CY[:3], "......N"]
    assert notices(nurse)[-1].endswith("has changed")


def test_a_trade_goes_straight_through_where_the_unit_lets_it(nurse, cy, head, period):
    head.post(url("swap-policy", period.unit), {"approval": "off"})
    offer(nurse, period, f"{member(period.unit, 'Cy').pk}:{period.dates[4]}")
    assert "no longer on offer" in step(account_for(period.unit, "Di"), "accept").text
    step(cy, "accept")
    assert published(period) == ["D...D.D", LINES[1], ".D...D.", LINES[3]]


@pytest.mark.parametrize("needs_approval", [True, False])
def test_two_people_cannot_take_the_same_shift(nurse, cy, period, needs_approval):
    Unit.objects.update(swaps_need_approval=needs_approval)
    offer(nurse, period)
    step(cy, "accept")
    assert "no longer on offer" in step(account_for(period.unit, "Di"), "accept").text
    assert str(Swap.objects.get().taker) == "Cy"


def test_it_is_judged_again_at_approval(nurse, cy, head, period):
    offer(nurse, period)
    step(cy, "accept")
    member(period.unit, "Cy").leave.create(first=period.dates[1], last=period.dates[1])
    assert "would now break a must" in step(head, "approve").text
    assert published(period) == LINES


def test_it_lapses_when_a_new_version_changes_its_cell(nurse, head, period):
    offer(nurse, period)
    assert "offered that shift already" in offer(nurse, period).text
    fill(head, period, *GIVEN_TO_CY)
    publish(head, period)
    assert Swap.objects.get().state == "lapsed"


def test_a_clash_with_the_draft_is_flagged_and_never_merged(nurse, cy, head, period):
    offer(nurse, period)
    step(cy, "accept")
    edit(head, period, "Cy", 1, shift="E")
    step(head, "approve")
    assert (published(period), draft_of(period)[2]) == (GIVEN_TO_CY, ".E..DD.")
    assert "A published swap clashes with your draft" in publish(head, period).text
    assert period.versions.count() == 2
    step(head, "into-draft")
    assert draft_of(period) == GIVEN_TO_CY


def test_only_those_it_concerns_can_call_it_off(nurse, cy, period):
    offer(nurse, period)
    assert step(cy, "end").status_code == 403
    step(nurse, "end")
    assert Swap.objects.get().state == "withdrawn"


def test_a_shift_that_has_begun_cannot_be_swapped(nurse, period):
    Period.objects.update(start=period.start - timedelta(days=14), end=period.end - timedelta(days=14))
    assert "or it has begun" in offer(nurse, Period.objects.get()).text


def test_the_head_nurse_posts_an_open_shift(cy, nurse, head, period):
    submit(head, url("open-shift", period.unit, period), day=period.dates[1], shift=period.unit.shifts.get(code="N").pk)
    assert "The open Night" not in page(nurse, url("swaps", period.unit))  # she works that day
    step(cy, "accept")
    step(head, "approve")
    assert published(period)[2] == ".N..DD."


@pytest.mark.parametrize("change", ["times", "archived", "zone"])
def test_swaps_wait_while_the_published_shifts_are_not_todays(nurse, cy, head, period, change):
    Unit.objects.update(swaps_need_approval=False)
    offer(nurse, period)
    night = period.unit.shifts.filter(code="N")
    if change == "times":
        night.update(start=time(12), end=time(20))
    elif change == "zone":
        Unit.objects.update(time_zone="Asia/Tokyo")
    else:
        edit(head, period, "Bo", 0, shift=None)
        remove_part(user=None, part=night.get())
    assert "until the roster is published again" in step(cy, "accept").text
    assert published(period) == LINES
    publish(head, period)
    step(cy, "accept")
    assert published(period)[2] == GIVEN_TO_CY[2]


def test_a_published_study_day_bars_a_swap_though_the_draft_has_dropped_it(nurse, head, period):
    edit(head, period, "Cy", 1, work={"name": "Course", "start": "09:00", "end": "17:00"})
    publish(head, period)
    edit(head, period, "Cy", 1, shift=None)
    assert [str(each) for each in nurse.get(offer_url(period)).context["takers"]] == ["Di"]


def test_a_swap_in_a_repeating_period_is_judged_against_the_real_turn_before(nurse, cy, head, period):
    Unit.objects.update(swaps_need_approval=False)
    Period.objects.update(repeats=True)
    period.refresh_from_db()
    following = roll_forward(period=period, user=head.user)
    publish(head, following, override="on", reason="It is the pattern")
    night = period.unit.shifts.get(code="N")
    submit(head, url("open-shift", period.unit, period), day=period.dates[6], shift=night.pk)
    step(cy, "accept")
    assert published(period)[2] == "....DDN"
    assert [str(each) for each in nurse.get(offer_url(following, 0)).context["takers"]] == ["Di"]


def test_clashes_of_a_shift_that_was_handed_on_twice_leave_it_with_one_person(nurse, cy, head, period):
    Unit.objects.update(swaps_need_approval=False)
    edit(head, period, "Ana", 1, shift="E")
    for giver, taker in ((nurse, cy), (cy, account_for(period.unit, "Di"))):
        offer(giver, period)
        step(taker, "accept")
    for swap in Swap.objects.filter(clashes=True):
        head.post(url("answer-swap", period.unit, swap), {"step": "into-draft"})
    assert draft_of(period) == published(period) == ["D.....D", LINES[1], LINES[2], ".D....."]


def test_both_sides_are_told_when_a_swap_lapses(nurse, cy, head, period):
    offer(nurse, period)
    step(cy, "accept")
    edit(head, period, "Ana", 1, shift=None)
    edit(head, period, "Di", 1, shift="D")
    publish(head, period)
    for client, whose in ((nurse, "Your"), (cy, "Ana's")):
        assert any(notice.startswith(f"Lapsed, as the roster changed: {whose} Day") for notice in notices(client))


def test_the_list_still_opens_when_a_shifts_times_have_changed(head, nurse, cy, period):
    offer(nurse, period)
    period.unit.shifts.filter(code="D").update(start=time(6))
    assert "swaps must wait until the roster is published again" in page(cy, url("swaps", period.unit))


def test_a_step_that_comes_too_late_changes_nothing(head, nurse, cy, period):
    offer(nurse, period)
    assert "no longer waiting for you" in step(head, "approve").text
    step(cy, "accept")
    step(head, "approve")
    assert "no longer waiting for you" in step(head, "approve").text
    assert "settled already" in step(head, "end").text
    assert (period.versions.count(), Swap.objects.get().state) == (2, "done")


def test_a_swap_is_neither_taken_nor_approved_once_its_shift_has_begun(head, nurse, cy, period, clock):
    offer(nurse, period, day=0)
    step(cy, "accept")
    accepted = Swap.objects.get()
    offer(nurse, period, day=1)
    clock.move_to(datetime.combine(period.dates[1], time(8), UTC))
    for client in (head, cy):
        client.force_login(client.user)

    assert "can no longer take that shift" in step(cy, "accept").text
    answer = head.post(url("answer-swap", period.unit, accepted), {"step": "approve"}, follow=True)
    assert "can no longer be made" in answer.text
    assert period.versions.count() == 1


class TestWhenATakerFallsThrough:
    @pytest.fixture
    def di(self, unit):
        return account_for(unit, "Di")

    @pytest.fixture(params=["open shift", "offer to anyone"])
    def taken(self, request, head, nurse, cy, di, period):
        if request.param == "open shift":
            OpenForm(head, url("open-shift", period.unit, period)).send(
                day=period.dates[1], shift=period.unit.shifts.last().pk
            )
        else:
            offer(nurse, period)
        step(cy, "accept")

    @pytest.mark.usefixtures("taken")
    @pytest.mark.parametrize("how", ["Given back", "Declined", "Lapsed"])
    def test_it_goes_back_on_offer_and_all_are_told(self, head, cy, di, period, how):
        if how == "Lapsed":
            edit(head, period, "Cy", 1, shift="E")
            publish(head, period)
        else:
            assert "Back on offer: " in step(cy if how == "Given back" else head, "end").text

        news, _, shift = notices(cy if how == "Declined" else head)[-1].partition(": ")
        assert (news.startswith(how), "Cy" in news, ", to " in shift) == (True, True, False)
        assert notices(di)[-1].startswith("On offer again")
        assert not any(notice.startswith("On offer again") for notice in notices(cy))
        step(di, "accept")
        step(head, "approve")
        assert published(period)[3][1] != "."

    @pytest.mark.usefixtures("taken")
    @pytest.mark.parametrize("button", ["Approve", "Decline"])
    def test_her_answer_to_one_taker_is_not_given_to_the_next(self, head, cy, di, unit, button):
        form = OpenForm(head, url("swaps", unit), button)
        step(cy, "end")
        step(di, "accept")
        assert "has changed since this page was made" in form.send().text
        assert (Swap.objects.get().state, str(Swap.objects.get().taker)) == ("accepted", "Di")


def test_home_shows_what_waits_and_the_head_nurse_hears_that_it_is_withdrawn(nurse, cy, head, period):
    bo = account_for(period.unit, "Bo")
    offer(nurse, period)
    assert ["1 shift is on offer to you" in page(client, "/") for client in (cy, bo, nurse)] == [True, False, False]
    step(cy, "accept")
    assert "1 swap to approve" in page(head, "/")
    step(nurse, "end")
    assert notices(head)[-1].startswith("Withdrawn: Ana's Day")
    assert "to approve" not in page(head, "/")


def test_an_offer_to_someone_with_no_account_goes_to_the_head_nurse(nurse, head, period):
    text = offer(nurse, period, member(period.unit, "Di").pk).text
    assert ("Di has no account" in text, "Offered" in text) == (True, False)
    assert notices(head)[-1].startswith("To ask in person")
    OpenForm(head, url("swaps", period.unit), "Approve").send()
    assert published(period)[3] == ".D....."


def test_an_offer_that_reaches_nobody_says_so(nurse, period):
    assert "nobody has been told. Ask Cy or Di yourself" in offer(nurse, period).text


def test_an_offer_lapses_when_its_shift_begins(nurse, cy, period, clock):
    offer(nurse, period)
    for hour, state in ((6, "offered"), (7, "expired")):
        clock.move_to(datetime.combine(period.dates[1], time(hour, 1), UTC))
        expire_swaps()
        assert Swap.objects.get().state == state
    assert notices(nurse)[-1].startswith("Lapsed, as the shift has begun: Your Day")
