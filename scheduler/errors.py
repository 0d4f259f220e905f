"""The one exception that bad input raises."""

from collections.abc import Iterable
from typing import Self

from scheduler import words
from scheduler.words import Words, say

MOST_FAULTS_SHOWN = 10


class InputError(ValueError):
    """A file or value that cannot be used. The message names the place and the cause."""

    def __init__(self, message: Words) -> None:
        """It is spelt at once, for whoever gave the input. That can be of any length, and need not be printable."""
        lines = str(message).encode(errors="backslashreplace").decode().split("\n")
        super().__init__("\n".join(line if len(line) < 900 else f"{line[:500]} … {line[-300:]}" for line in lines))

    @classmethod
    def listing(cls, faults: Iterable[Words]) -> Self:
        lines = list(dict.fromkeys(faults))
        more = len(lines) - MOST_FAULTS_SHOWN
        if more > 0:
            lines = [*lines[:MOST_FAULTS_SHOWN], say("... and {count} more", count=more)]
        return cls(words.joined(lines, "\n"))
