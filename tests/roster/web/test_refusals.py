import pytest
from django.db import IntegrityError, transaction
from django.test import RequestFactory

from roster.web.refusals import ShowRefusals


def answer_to(write):
    with pytest.raises(IntegrityError) as raised, transaction.atomic():
        write()
    request = RequestFactory().post("/", "{}", "application/json")
    return ShowRefusals(lambda request: None).process_exception(request, raised.value)


def test_a_row_that_is_there_already_is_a_lost_race(unit, lost_races):
    response = answer_to(lambda: unit.shifts.create(code="D", start="07:00", end="15:00"))
    assert (response.status_code, b"at the same moment" in response.content) == (409, True)
    assert lost_races.pop()


def test_a_missing_value_or_a_failed_check_is_a_fault_of_ours(unit):
    assert answer_to(lambda: unit.shifts.create(code="X", start=None, end="15:00")) is None
    assert answer_to(lambda: unit.periods.update(revision=-1)) is None
