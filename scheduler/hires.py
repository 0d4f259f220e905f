"""The kinds of people that a ward could hire, and the ward with some of them on its staff."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from itertools import count
from typing import NamedTuple

from scheduler.parts.staff import Nurse
from scheduler.rules import covers
from scheduler.ward import Ward
from scheduler.words import ENGLISH, say

MOST_KINDS = 12


class Hire(NamedTuple):
    skills: tuple[str, ...]
    contract: str | None


def asked_skills(ward: Ward) -> list[str]:
    musts = (rule for rule in covers(ward.rules) if not rule.goal)
    skill_for = {position.name: position.skill for position in ward.positions}
    asked = (
        skill for rule in musts for need in rule.needs for skill in (need.skill, skill_for.get(need.position or ""))
    )
    return list(dict.fromkeys(filter(None, asked)))


def kinds_of_hire(ward: Ward) -> list[Hire]:
    """People like those that it has, the commonest first; then the same skills on its other contracts."""
    staff = [nurse for nurse in ward.nurses if nurse.counts_toward_cover]
    like = [kind for kind, _ in Counter(Hire(tuple(sorted(n.skills)), n.contract) for n in staff).most_common()]
    contracts = list(dict.fromkeys([*(kind.contract for kind in like), *(each.name for each in ward.contracts)])) or [
        None
    ]
    lacking: list[tuple[str, ...]] = [(s,) for s in asked_skills(ward) if not any(ward.can_fill(n, s) for n in staff)]
    skills = list(dict.fromkeys([*lacking, *(kind.skills for kind in like)])) or [()]
    # Each set of skills comes once before any comes twice.
    firsts = [next((kind for kind in like if kind.skills == each), Hire(each, contracts[0])) for each in skills]
    others = [Hire(each, contract) for contract in contracts for each in skills]
    return list(dict.fromkeys([*firsts, *like, *others]))[:MOST_KINDS]


def names_for_hires(taken: Container[str], language: str = ENGLISH) -> Iterator[str]:
    names = (say("New hire {number}", number=number).spell(language) for number in count(1))
    return (name for name in names if name not in taken)


def with_hires(ward: Ward, hires: Iterable[Hire]) -> Ward:
    names = names_for_hires({*ward.names, *ward.names.values()})
    added = [
        Nurse(name=name, skills=hire.skills, contract=hire.contract) for hire, name in zip(hires, names, strict=False)
    ]
    return Ward.model_validate(
        {**{key: getattr(ward, key) for key in Ward.model_fields}, "nurses": [*ward.nurses, *added]}
    )
