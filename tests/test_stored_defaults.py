"""Snapshots, rules and files leave out what is at its default, so a changed default would change published history."""

import json
from pathlib import Path

from scheduler.formats.json_files import PLAN_FILE, WARD_FILE

PINNED = Path(__file__).with_name("stored_defaults.json")


def defaults():
    found = {}
    for kind, file in (("ward", WARD_FILE), ("plan", PLAN_FILE)):
        schema = file.schema()
        for part, shape in {"": schema, **schema["$defs"]}.items():
            for name, field in shape.get("properties", {}).items():
                if "default" in field:
                    found[".".join(filter(None, [kind, part, name]))] = field["default"]
    return found


def test_each_default_is_the_pinned_one():
    """Add a new field's default to the file. To change an old one, first write it into all that is stored."""
    assert defaults() == json.loads(PINNED.read_text())
