"""A made-up language, which shows what is left in English: every text of ours, spelt in Cyrillic letters.

It stands in for Russian, whose dates, numbers and texts of Django's own have no Latin letter either.

    python -m harness.pseudo_language FOLDER
"""

import re
import string
import sys
from pathlib import Path

from babel.messages import Catalog

from harness.translations import file_of, gathered, save

LANGUAGE = "ru"
_LETTERS = "абцдефгхийклмнопщрстувшжыз"
_CYRILLIC = str.maketrans(string.ascii_letters, _LETTERS + _LETTERS.upper())
_KEPT = re.compile(r"(\{\{|\}\}|\{[^{}]*\}|%\(\w+\)s|<[^>]*>|&\w+;)")  # fields and markup


def pseudo(text: str) -> str:
    pieces = _KEPT.split(text)
    return "".join(piece if place % 2 else piece.translate(_CYRILLIC) for place, piece in enumerate(pieces))


def write_catalogue(folder: Path) -> None:
    catalogue = Catalog(locale=LANGUAGE, fuzzy=False)
    for text in gathered():
        if isinstance(text.id, tuple | list):
            one, many = map(pseudo, text.id)
            catalogue.add(text.id, (one, *[many] * (catalogue.num_plurals - 1)), context=text.context)
        elif text.id:
            catalogue.add(text.id, pseudo(text.id), context=text.context)
    save(catalogue, file_of(LANGUAGE, folder))


if __name__ == "__main__":
    write_catalogue(Path(sys.argv[1]))
