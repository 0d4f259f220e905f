"""The machine's own fonts, for the letters that the PDFs' font lacks."""

import logging
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont

log = logging.getLogger(__name__)

ENDINGS = (".ttf", ".otf", ".ttc", ".otc")
_STYLED = re.compile("bold|italic|oblique|light|thin|black|condensed|mono")
_PLAIN = re.compile("sans|gothic")
_MAY_NOT_BE_EMBEDDED = 0b10


def fonts_in(folders: Iterable[Path]) -> list[Path]:
    """Folder by folder, with those first whose names say that they look like the PDFs' own."""

    def rank(font: Path) -> tuple[bool, bool, str]:
        name = font.stem.lower()
        return bool(_STYLED.search(name)), not _PLAIN.search(name), name

    found = []
    for folder in folders:
        found += sorted((file for file in folder.rglob("*") if file.suffix.lower() in ENDINGS), key=rank)
    return found


@cache
def letters_of(font: Path) -> frozenset[int]:
    """None, if a PDF cannot use the font. Of a collection, only the first font is read."""
    try:
        with TTFont(font, fontNumber=0, lazy=True) as opened:
            has_outlines = "glyf" in opened or "CFF " in opened
            is_coloured = any(table in opened for table in ("COLR", "CBDT", "sbix", "SVG "))
            is_restricted = opened["OS/2"].fsType & 0b1111 == _MAY_NOT_BE_EMBEDDED
            is_last_resort = opened["head"].flags >> 14 & 1  # it has a mere box for every letter
            if not has_outlines or is_coloured or is_restricted or is_last_resort:
                return frozenset()
            return frozenset(opened.getBestCmap() or ())
    except Exception as error:  # fontTools raises whatever a damaged file leads it to
        log.warning("The font %s cannot be read: %r", font, error)
        return frozenset()
