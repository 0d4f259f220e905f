"""Stops a flood of unknown names as it is read. A few wait for the check of the whole, which can say more."""

from contextlib import suppress
from functools import cached_property
from typing import Any

from pydantic import ValidationInfo

from scheduler.parts.fields import LONGEST_NAME, one_line
from scheduler.words import say

TAKEN_ON_TRUST = 50_000  # uses of names


class KnownNames:
    """The context of a file's validation."""

    def __init__(self, lists: list[Any]) -> None:
        """The file's own lists, such as its shifts and nurses, whose entries define every name."""
        self._lists = lists
        self._uses = 0

    def check(self, name: str) -> None:
        self._uses += 1
        if self._uses > TAKEN_ON_TRUST and name not in self._defined:
            raise ValueError(say("{name!r} is defined nowhere in the file; check its spelling", name=name))

    @cached_property
    def _defined(self) -> set[str]:
        entries = (entry for each in self._lists if isinstance(each, list) for entry in each if isinstance(entry, dict))
        texts = (entry.get(key) for entry in entries for key in ("name", "id", "code", "department"))
        names = set()
        for text in texts:
            if isinstance(text, str) and len(text.strip()) <= LONGEST_NAME:
                with suppress(ValueError):
                    names.add(one_line(text))
        return names


def if_known(name: str, info: ValidationInfo) -> str:
    if isinstance(info.context, KnownNames):
        info.context.check(name)
    return name
