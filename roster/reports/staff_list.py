"""A unit's people as they are today, with what is coming."""

import unicodedata
from typing import NamedTuple

from roster.bridge.catalogue import Catalogue
from roster.models.units import Membership
from roster.reports.expiries import Expiry, coming_expiries
from roster.reports.facts import Stage, skills_of, stages
from scheduler import words
from scheduler.words import Words


class StaffLine(NamedTuple):
    member: Membership  # as she is today
    contract: str
    skills: Words
    coming: list[Stage]
    expiries: list[Expiry]

    @classmethod
    def of(cls, member: Membership, catalogue: Catalogue) -> "StaffLine":
        today = catalogue.unit.today()
        her = member.on(today)
        contract = catalogue.every_contract[her.contract_id].name if her.contract_id else ""
        return cls(her, contract, skills_of(her, catalogue), stages(member, catalogue, today), coming_expiries(member))


def staff_list(catalogue: Catalogue, query: str = "") -> list[StaffLine]:
    """By name, and those who have left last. Each word of the query must be in her name, number, skills or contract."""
    lines = []
    for member in catalogue.members.values():
        line = StaffLine.of(member, catalogue)
        text = _plain(str(words.joined([str(member), member.staff_number, line.contract, line.skills])))
        if not member.is_agency and all(word in text for word in _plain(query).split()):
            lines.append(line)
    return sorted(lines, key=lambda line: (line.member.has_left, _plain(str(line.member))))


def _plain(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))
