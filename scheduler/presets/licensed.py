"""Whom a ratio of patients counts: licensed nurses, and not their assistants."""

import re
from collections.abc import Collection, Sequence

from scheduler.parts.staff import Skill, Who

_LICENSED = re.compile(r"\b(rns?|rgn|lvns?|lpns?|rpn|nurses?|registered|licensed)\b", re.IGNORECASE)
_UNLICENSED = re.compile(
    r"\b(assistants?|aides?|cnas?|hcas?|pcts?|students?|tech\w*|support|helpers?|externs?|unlicensed)\b", re.IGNORECASE
)


def with_any_of(chosen: Collection[str], skills: Sequence[Skill]) -> Who:
    """People with one of those skills, or with one that includes it, however indirectly."""
    names = set(chosen)
    while wider := {skill.name for skill in skills if names.intersection(skill.includes)} - names:
        names |= wider
    return Who.model_validate({"skills": [skill.name for skill in skills if skill.name in names]})


def likely_licensed(skills: Sequence[Skill]) -> Who:
    """A guess from the skills' names, for the user to confirm."""
    unlicensed = [skill.name for skill in skills if _UNLICENSED.search(skill.name)]
    licensed = [skill.name for skill in skills if _LICENSED.search(skill.name) and skill.name not in unlicensed]
    if licensed:
        return with_any_of(licensed, skills)
    return Who.model_validate({"excluding_skills": unlicensed})
