import json

import jsonschema
import pytest

from scheduler import InputError, load_ward, save_ward
from scheduler.formats.json_files import WARD_FILE
from tests.random_wards import random_ward
from tests.wards import ROOT, example, make_ward, on, ward_data

EXAMPLES = sorted(path for path in (ROOT / "examples").glob("*.json") if "plan" not in path.stem)
ENVELOPE = {"format": "wardroster-ward", "version": 1}
SCHEMA = json.loads((ROOT / "docs" / "ward.schema.json").read_text())


def complaint(tmp_path, content):
    path = tmp_path / "ward.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(ENVELOPE | content).encode())
    with pytest.raises(InputError) as raised:
        load_ward(path)
    return str(raised.value).replace(str(path), "FILE")


def test_the_published_schema_is_current():
    assert WARD_FILE.schema() == SCHEMA, "run: make schema"


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_example_fits_the_schema_and_is_written_back_as_it_is(path):
    jsonschema.validate(json.loads(path.read_text()), SCHEMA)
    assert WARD_FILE.format(load_ward(path)) == path.read_text()


@pytest.mark.parametrize("seed", range(30))
def test_random_wards_come_back_whole(seed, tmp_path):
    save_ward(random_ward(seed), tmp_path / "ward.json")
    jsonschema.validate(json.loads((tmp_path / "ward.json").read_text()), SCHEMA)
    assert load_ward(tmp_path / "ward.json") == random_ward(seed)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_and_line_end_is_read(encoding, tmp_path):
    ward = make_ward(nurses=[{"name": "Zoë Müller"}])
    (tmp_path / "ward.json").write_bytes(WARD_FILE.format(ward).replace("\n", "\r\n").encode(encoding))
    assert load_ward(tmp_path / "ward.json") == ward


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "FILE: is empty"),
        (b'{\n  "name": ,', "FILE, line 2, column 11: is not JSON: expecting value"),
        (b'{\n"name": "Zo\xeb"}', "FILE, line 2: is not Unicode text; save the file as UTF-8"),
        (b"[" * 100_000, "FILE: is nested too deeply"),
        (b"[1]", 'FILE: format: a ward file is an object with "format": "wardroster-ward"'),
        (b'{"name": "A", "days": 1, "days": 2}', "FILE: the key 'days' appears twice in one object of 'A'"),
        ({"version": 2}, "FILE: version: 2 is newer than this Wardroster reads; upgrade it"),
        (ward_data(days=0), "FILE: period.days: must be at least 1, not 0"),
        (ward_data(days="7"), "FILE: period.days: must be a whole number, not '7'"),
        (ward_data(shifts=[]), "FILE: shifts: needs at least 1 entry"),
        (ward_data(shifts=[{"code": "D", "start": "07:00"}]), 'FILE: shifts[0] ("D").end: is missing'),
        (
            ward_data(shifts=[{"code": "D", "start": "7am", "end": "15:00"}]),
            """FILE: shifts[0] ("D").start: '7am' is not a time; write hours and minutes, as in 07:30""",
        ),
        (
            ward_data(time_zone="Europe/Lodnon"),
            "FILE: time_zone: 'Europe/Lodnon' is not a time zone; did you mean 'Europe/London'?",
        ),
        (
            ward_data({"kind": "cont"}),
            """FILE: rules[0] ("Rule 1"): 'cont' is not known here; did you mean 'count'?""",
        ),
        (
            ward_data({"kind": "count", "most": 3, "lest": 1}),
            'FILE: rules[0] ("Rule 1").lest: is not a key that belongs here; check its spelling',
        ),
        (
            ward_data({"kind": "count", "least": 5, "most": 3}),
            'FILE: rules[0] ("Rule 1").most: the least (5) is above the most (3)',
        ),
        (
            ward_data({"kind": "count", "most": float("nan")}),
            'FILE: rules[0] ("Rule 1").most: must be a finite number, not nan',
        ),
        (
            ward_data({"kind": "cover", "needs": [{"shifts": ["X"], "least": 1}]}),
            """FILE: rules[0] ("Rule 1").needs[0].shifts[0]: the ward has no shift 'X'; choose from D, E or N""",
        ),
        (
            ward_data({"kind": "cover", "needs": [{"least": {"Mon": 1}}]}),
            """FILE: rules[0] ("Rule 1").needs[0].least.Mon: 'Mon' is not a day; did you mean 'mon'?""",
        ),
        (
            ward_data(nurses=[{}, {"name": "Ana"}]),
            """FILE: nurses[1] ("Ana"): another nurse is already called 'Ana'""",
        ),
        (
            ward_data(nurses=[{"starts": "2027-02-30"}]),
            """FILE: nurses[0] ("Ana").starts: '2027-02-30' is not a day of the calendar""",
        ),
        (
            ward_data(nurses=[{"wishes": {"kind": "scores", "scores": {on(0): {"X": 1}}}}]),
            """FILE: nurses[0] ("Ana").wishes.scores.2027-01-18: the ward has no shift 'X'; choose from D, E or N""",
        ),
        (
            ward_data(nurses=[{"pins": {on(9): "D"}}]),
            'FILE: nurses[0] ("Ana").pins: 2027-01-27 is outside the period, 2027-01-18 to 2027-01-24',
        ),
    ],
    ids=lambda value: value[:50] if isinstance(value, str) else "",
)
def test_a_fault_is_named_with_its_place(tmp_path, content, message):
    assert complaint(tmp_path, content) == message


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    assert complaint(tmp_path, b" " * (11 * 1024 * 1024)) == "FILE: is larger than the limit of 10 MB"


def test_the_icu_says_that_its_sheets_are_synthetic():
    assert "synthetic" in example("icu").notes


def test_a_name_is_measured_as_it_will_be_stored(tmp_path):
    letter = "\u095b"  # in its normal form, a letter and a dot
    assert len(make_ward(name=letter * 60).name) == 120
    assert complaint(tmp_path, ward_data(name=letter * 61)) == "FILE: name: is longer than the limit of 120 characters"
