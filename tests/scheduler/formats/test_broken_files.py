"""A broken file is refused in a sentence that names it. One that is still sound can be used."""

import json
import random
from io import BytesIO

import pytest

from scheduler import InputError, judge
from scheduler.formats.files import read_plan, read_ward
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE
from scheduler.staffing.judging import levels, smallest_staff
from tests.random_wards import random_ward
from tests.scheduler.formats.test_benchmark import INSTANCE
from tests.wards import example_plan

VALUES = [
    *(None, True, 0, -1, 0.5, 7, 367, 10**6, 10**30, 1e-320, 1e308, float("nan"), [], {}, [[]], [None], {"": {}}),
    *(
        "",
        " ",
        "\0",
        "\ud800",
        "x" * 5000,
        "off",
        "D",
        "mon",
        "24:00",
        "00:00",
        "0001-01-01",
        "9999-12-31",
        "2027-02-30",
    ),
]
TOKENS = [
    "",
    "0",
    "-1",
    "1.5",
    "367",
    "9" * 20,
    "9" * 5000,
    "²",
    "E",
    "Zed",
    "E=",
    "E=1|E=2",
    "|",
    "\0",
    "SECTION_COVER",
]
TRIES = 60


def places(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from places(item)


def with_a_value_changed(rng, text):
    data = json.loads(text)
    everywhere = list(places(data))
    parent, key = rng.choice(everywhere)
    other, its_key = rng.choice(everywhere)
    step = rng.choice(["set", "set", "set", "drop", "borrow", "twin"])
    if step == "drop":
        del parent[key]
    elif step == "twin" and isinstance(parent, list):
        parent.append(parent[key])
    else:
        parent[key] = json.loads(json.dumps(other[its_key])) if step == "borrow" else rng.choice(VALUES)
    return json.dumps(data).encode()


def with_a_field_changed(rng, text):
    lines = [line.split(",") for line in text.splitlines()]
    line = rng.choice(lines)
    step = rng.choice(["set", "set", "set", "add", "drop", "twin"])
    if step in ("set", "add"):
        place = rng.randrange(len(line))
        line[place : place + (step == "set")] = [rng.choice(TOKENS)]
    elif step == "drop":
        lines.remove(line)
    else:
        lines.insert(rng.randrange(len(lines)), line)
    return "\n".join(map(",".join, lines)).encode()


def with_bytes_changed(rng, text):
    data = text.encode()
    start = rng.randrange(len(data))
    return data[:start] + rng.randbytes(rng.randrange(3)) + data[start + rng.choice([0, 1, 20, len(data)]) :]


def use_ward(ward):
    judge(ward, {key: [None] * ward.period.days for key in ward.names})
    assert WARD_FILE.parse(WARD_FILE.format(ward), "again") == ward


def use_plan(plan):
    levels(plan, smallest_staff(plan))
    assert PLAN_FILE.parse(PLAN_FILE.format(plan), "again") == plan


KINDS = {
    "ward.json": (lambda seed: WARD_FILE.format(random_ward(seed)), with_a_value_changed, read_ward, use_ward),
    "plan.json": (lambda seed: PLAN_FILE.format(example_plan()), with_a_value_changed, read_plan, use_plan),
    "instance.txt": (lambda seed: INSTANCE, with_a_field_changed, read_ward, use_ward),
}


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("name", KINDS)
def test_a_changed_file_is_refused_clearly_or_works(name, seed):
    make, change, read, use = KINDS[name]
    rng, text, refused = random.Random(seed), make(seed), 0
    for _ in range(TRIES):
        try:
            value = read(BytesIO(rng.choice([change, change, change, with_bytes_changed])(rng, text)), name)
        except InputError as error:
            message, refused = str(error), refused + 1
        else:
            use(value)
            continue
        assert message.startswith(name)
        assert len(message.encode()) < 4000
    assert TRIES / 4 < refused < TRIES
