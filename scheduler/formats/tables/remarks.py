"""Remarks beside a roster's shifts that may mean that one of them is not worked."""

import re

from scheduler.formats.tables.calendar_words import is_weekday_name
from scheduler.formats.tables.duty_words import meaning_of_word, speaks_of_absence
from scheduler.formats.tables.table import folded, tokens
from scheduler.parts.references import LEAVE

_NOT_WORKED = re.compile(
    r"\b(?:absent|no.?show|dna|swapped|cancel+ed|instead of|replaced|covered by|did not|not work(?:ed|ing))\b"
)
_WORKED = {"worked", "attended", "present", "confirmed", "done"}
_NO = {"no", "n", "false", "0"}
_NO_REMARK = {"none", "free", "rest"}  # in a remark, these are not days off


def casts_doubt(remark: str) -> bool:
    if any(speaks_of_absence(word) for word in tokens(remark) if word not in _NO_REMARK and not is_weekday_name(word)):
        return True
    return meaning_of_word(remark) == LEAVE or bool(_NOT_WORKED.search(folded(remark)))


def denies_work(title: str, text: str) -> bool:
    """As 'no' does in a column headed 'Worked?'."""
    return folded(text) in _NO and not _WORKED.isdisjoint(tokens(title))
