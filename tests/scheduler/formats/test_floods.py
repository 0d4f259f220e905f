"""A file with a flood of faults is refused at its first few."""

import json

import pytest
from pydantic import ValidationError

from scheduler import InputError, Ward
from scheduler.formats import json_text
from scheduler.formats.benchmark import parse_benchmark
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from scheduler.parts import known_names
from scheduler.staffing.plan import Plan
from tests.random_wards import random_ward
from tests.scheduler.formats.test_benchmark import INSTANCE
from tests.wards import example_plan, make_ward, on, ward_data

NAMES = [f"x{number}" for number in range(2000)]
KEYS = dict.fromkeys(NAMES, 0)
PLAN = PLAN_FILE.data(example_plan())


def complaints(data, file=WARD_FILE):
    with pytest.raises(InputError) as raised:
        file.parse(json.dumps({"format": file.name, "version": 1} | data), "F")
    return str(raised.value).splitlines()


def collections_in(schema):
    if isinstance(schema, dict) and schema.get("type") in ("tuple", "list", "dict", "set", "frozenset"):
        yield schema
    if isinstance(schema, dict | list):
        for inner in schema.values() if isinstance(schema, dict) else schema:
            yield from collections_in(inner)


@pytest.mark.parametrize("model", [Ward, Plan])
def test_every_list_and_table_gives_up_at_its_first_bad_entry(model):
    model.model_rebuild()
    found = list(collections_in(model.__pydantic_core_schema__))
    assert len(found) > 5
    assert [schema for schema in found if not schema.get("fail_fast")] == []


@pytest.mark.parametrize(
    ("data", "file", "fault"),
    [
        (ward_data() | {"nurses": [{}] * 1001}, WARD_FILE, "nurses: has more than the limit of 1,000 entries"),
        (ward_data() | {"rules": [0] * 5001}, WARD_FILE, "rules: has more than the limit of 5,000 entries"),
        (
            ward_data({"kind": "cover", "needs": [{}] * 1001}),
            WARD_FILE,
            'rules[0] ("Rule 1").needs: has more than the limit of 1,000 entries',
        ),
        (
            PLAN | {"roles": [{"least": ["x"] * 49}]},
            PLAN_FILE,
            "roles[0].least: has more than the limit of 48 entries",
        ),
    ],
)
def test_a_size_is_checked_before_the_entries(data, file, fault):
    assert complaints(data, file) == [f"F: {fault}"]


def test_each_nurse_is_told_her_first_bad_entry_until_there_are_enough():
    nurses = [{"name": name, "leave": [0] * 50 * (number % 2)} for number, name in enumerate(NAMES[:100])]
    lines = complaints(ward_data() | {"nurses": nurses})
    fault = 'F: nurses[{0}] ("x{0}").leave[0]: must be an object in {{braces}}, not 0'
    assert lines == [*map(fault.format, range(1, 20, 2)), "... and more"]


def test_a_few_faults_are_all_told_in_the_files_order():
    data = ward_data({"kind": "run"}, {"kind": "run", "most": 2}, {"kind": "nap"}, nurses=[{"x": 1}, {}, {"y": 1}])
    places = [line.split()[1] for line in complaints(data)]
    assert places == ["nurses[0]", "nurses[2]", "rules[0]", "rules[2]"]


def test_only_a_few_unknown_keys_are_looked_at():
    with pytest.raises(ValidationError) as raised:
        Ward.model_validate(KEYS | ward_data())
    assert [error["loc"] for error in raised.value.errors()] == [(name,) for name in NAMES[:11]]


@pytest.mark.parametrize(
    ("data", "file", "first"),
    [
        (ward_data(nurses=[{"skills": NAMES}]), WARD_FILE, "skills[0]: the ward has no skill 'x0'"),
        (PLAN | {"goals": [{"kind": "desired", "roles": NAMES}]}, PLAN_FILE, "roles: the plan has no role 'x0'"),
    ],
)
def test_only_a_few_unknown_names_are_told(data, file, first):
    lines = complaints(data, file)
    assert (first in lines[0], lines[10:]) == (True, ["... and more"])


@pytest.mark.parametrize(
    ("data", "place"),
    [
        (ward_data(nurses=[{"skills": NAMES}]), "skills[5]"),
        (ward_data(nurses=[{"wishes": {"kind": "scores", "scores": {on(0): KEYS}}}]), f"{on(0)}.x5"),
        (ward_data({"kind": "count", "most": 1, "on": [f"@{name}" for name in NAMES]}), "on[5]"),
        (ward_data({"kind": "count", "most": 1, "shifts": NAMES}), "shifts[5]"),
    ],
)
def test_a_flood_of_unknown_names_is_stopped_as_it_is_read(data, place, monkeypatch):
    monkeypatch.setattr(known_names, "TAKEN_ON_TRUST", 5)
    (line,) = complaints(data)
    assert line.endswith(f".{place}: 'x5' is defined nowhere in the file; check its spelling")


def test_no_name_of_a_valid_file_is_taken_for_unknown(monkeypatch):
    monkeypatch.setattr(known_names, "TAKEN_ON_TRUST", 0)
    for ward in map(random_ward, range(30)):
        assert WARD_FILE.parse(WARD_FILE.format(ward), "F") == ward
    assert PLAN_FILE.read(PLAN, "F") == example_plan()

    rule = {"kind": "count", "most": 1, "who": {"nurses": ["Zoë M"]}, "on": ["@Half  term"], "shifts": ["@Ends"]}
    groups = {
        "date_groups": [{"name": " Half term", "dates": []}],
        "shift_groups": [{"name": "Ends", "shifts": ["D"]}],
    }
    assert WARD_FILE.validate(ward_data(rule, nurses=[{"name": " Zoe\u0308  M"}], **groups), "F")


def test_a_list_with_no_limit_can_be_long():
    assert len(make_ward(nurses=[{"leave": [{"first": on(0), "last": on(0)}] * 6000}]).nurses[0].leave) == 6000


def test_an_object_with_too_many_keys_is_named(monkeypatch):
    monkeypatch.setattr(json_text, "MOST_KEYS", 1000)
    data = ward_data(nurses=[{"wishes": {"kind": "scores", "scores": KEYS}}])
    assert complaints(data) == ['F: nurses[0] ("Ana").wishes.scores: has more than the limit of 100,000 keys']
    assert complaints(KEYS) == ["F: has more than the limit of 100,000 keys"]


def test_brackets_are_counted_first_but_not_those_in_quotes(monkeypatch):
    monkeypatch.setattr(json_text, "MOST_OPENINGS", 3)
    assert json_text.parse_json(r'[{"[[\"[[": "\\"}, {}, { }, ["{{{"]]', "F")
    with pytest.raises(InputError, match="F, line 2, column 7: has too many lists and objects"):
        json_text.parse_json('[["\\\\"],\n [0], {"a": 0}]', "F")


def test_an_instance_with_too_many_staff_is_refused_at_the_row():
    with pytest.raises(InputError, match="line 1010: SECTION_STAFF has more than the limit of 1,000 rows"):
        parse_benchmark(INSTANCE.replace("STAFF\n", "STAFF\n" + "A,,1,0,5,1,1,1\n" * 1001), "F")
