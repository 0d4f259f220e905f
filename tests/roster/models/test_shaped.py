import json
from datetime import date, time

import pytest
from django.apps import apps
from django.db import connection, models, transaction
from pydantic import ValidationError

from roster.models.entries import IN_CHARGE, Assignment, CellChange, Entry, PlacedEntry, Work
from roster.models.imports import Answer, Upload
from roster.models.jobs import Job
from roster.models.publishing import Version
from roster.models.rosters import Edit
from roster.models.scenarios import Scenario
from roster.models.shaped import ShapedField
from roster.models.snapshots import JobSnapshot, WishedDay
from roster.models.upgrades import UPGRADES
from scheduler.ledger import Portion
from tests.roster.lived_in import live_in

DAY = date(2027, 1, 19)
STUDY = Entry(note="Bring a pen", work=(Work("Course", time(9), time(17, 30), 7.5, elsewhere=True),))
OLD_STUDY = [None, False, False, "Bring a pen", ["Course", "09:00", "17:30", 7.5, True]]
FIRST_SHAPES = [
    (
        Edit,
        "changes",
        [[4, "2027-01-19", [7, True, False, "", None], OLD_STUDY]],
        [CellChange(4, DAY, Entry((Assignment(7),), pinned=True), STUDY)],
    ),
    (
        Version,
        "entries",
        [[4, "2027-01-19", OLD_STUDY], [5, "2027-01-19", [7, False, True, "", None]]],
        [PlacedEntry(4, DAY, STUDY), PlacedEntry(5, DAY, Entry((Assignment(7, IN_CHARGE),)))],
    ),
    (Version, "ledger", {"4": {"nights": [3, 2.5, 0.5]}}, {"4": {"nights": Portion(had=3, share=2.5, owed=0.5)}}),
    (Job, "result", {"at_least": {"RN": 2}}, {"at_least": [{"message": "RN", "people": 2}]}),
    (Scenario, "copied", {"nurse": {"4": {"name": "Ana"}}}, {"nurse": {"4": {"name": "Ana", "is_bank": False}}}),
    (Upload, "answers", [["code", "F", "7"]], [Answer(subject="code", text="F", meaning="7")]),
    (
        Job,
        "snapshot",
        {"ward": {}, "shift_ids": {"D": 7}, "draft": {"4": ["D", None]}, "wish": ["4", "2027-01-19"]},
        JobSnapshot(shift_ids={"D": 7}, draft={"4": ["D", None]}, wish=WishedDay("4", DAY)),
    ),
]


def store(model, column, value):
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE {model._meta.db_table} SET {column} = %s", [json.dumps(value)])


def stored(model, column):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {column} FROM {model._meta.db_table}")
        return json.loads(cursor.fetchone()[0])


def read(model, column):
    return model.objects.values_list(column, flat=True).first()


def test_every_json_column_has_a_shape():
    fields = [field for model in apps.get_app_config("roster").get_models() for field in model._meta.fields]
    json_fields = [field for field in fields if isinstance(field, models.JSONField)]
    assert [str(field) for field in json_fields if not isinstance(field, ShapedField)] == []
    assert set(UPGRADES) <= {str(field).removeprefix("roster.") for field in json_fields}


def test_what_the_first_release_stored_is_read_and_then_written_by_name():
    live_in()
    assert {f"{model.__name__}.{column}" for model, column, *_ in FIRST_SHAPES} == set(UPGRADES)
    for model, column, old, value in FIRST_SHAPES:
        store(model, column, old)
        assert read(model, column) == value

        model.objects.update(**{column: value})
        assert read(model, column) == value

    work = {"name": "Course", "start": "09:00:00", "end": "17:30:00", "paid_hours": 7.5, "elsewhere": True}
    change = {"before": {"shifts": [{"shift": 7}], "pinned": True}, "after": {"note": "Bring a pen", "work": [work]}}
    assert stored(Edit, "changes") == {"shape": 2, "value": [{"member": 4, "date": "2027-01-19", **change}]}


def test_a_value_of_the_wrong_shape_is_not_stored(unit):
    unit.weekend_days = ["Saturday"]
    with pytest.raises(ValidationError), transaction.atomic():
        unit.save()


def test_a_shape_from_a_newer_release_is_not_guessed_at(period):
    period.edits.create(revision=1, label="", changes=[])
    store(Edit, "changes", {"shape": 99, "value": []})
    with pytest.raises(ValueError, match="newer Wardroster"):
        read(Edit, "changes")
