"""A unit's remembered answers, to and from a ward file's. The rows know things by id, and a file by name."""

from collections.abc import Iterable, Mapping

from roster.bridge.catalogue import Catalogue
from roster.models.imports import LONGEST_MEANING, SKIP, Alias
from scheduler.formats.spreadsheets import folded
from scheduler.parts.answers import LEFT_OUT, Answer
from scheduler.parts.fields import LONGEST_NAME


def answers_for_file(catalogue: Catalogue, nurse_keys: Mapping[str, str]) -> tuple[Answer, ...]:
    """`nurse_keys` are the file's, by membership's id. An answer whose meaning is not in the file is left out."""
    names = _names(catalogue, nurse_keys)
    answers = []
    for alias in catalogue.unit.aliases.all():
        meaning = LEFT_OUT if alias.meaning == SKIP else alias.meaning
        if meaning.isdecimal():
            meaning = names.get(alias.subject, {}).get(meaning, "")
        if meaning and alias.text.isprintable():
            answers.append(Answer.model_validate({"subject": alias.subject, "text": alias.text, "meaning": meaning}))
    return tuple(answers)


def remember_answers(catalogue: Catalogue, nurse_keys: Mapping[str, str], answers: Iterable[Answer]) -> None:
    ids = {
        subject: {name: pk for pk, name in names.items()} for subject, names in _names(catalogue, nurse_keys).items()
    }
    meanings = {}
    for answer in answers:
        meaning = ids.get(answer.subject, {}).get(answer.meaning, answer.meaning)
        if meaning == LEFT_OUT and answer.subject != "code":
            meaning = SKIP
        meanings[answer.subject, folded(answer.text)[:LONGEST_NAME]] = meaning[:LONGEST_MEANING]
    Alias.objects.bulk_create(
        Alias(unit=catalogue.unit, subject=subject, text=text, meaning=meaning)
        for (subject, text), meaning in meanings.items()
    )


def _names(catalogue: Catalogue, nurse_keys: Mapping[str, str]) -> dict[str, Mapping[str, str]]:
    """By subject and id."""
    shifts = {str(pk): shift.code for pk, shift in catalogue.shift_rows.items() if not shift.archived}
    return {
        "name": nurse_keys,
        "code": shifts,
        "wish": shifts,
        "skill": {str(pk): skill.name for pk, skill in catalogue.skills.items()},
        "contract": {str(pk): contract.name for pk, contract in catalogue.contracts.items()},
    }
