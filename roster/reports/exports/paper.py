"""What the site's PDFs share. They use black and greys alone, so that any printer gives the same page."""

import unicodedata
from functools import cached_property
from pathlib import Path

from django.conf import settings
from font_source_sans_pro import font_files_ttf
from fpdf import FPDF

from roster.reports.exports.fonts import fonts_in, letters_of
from scheduler import words
from scheduler.words import Words, say

PAPERS = {"a4": "A4", "letter": "Letter"}
MARGIN = 10.0  # millimetres, as are all lengths here
WHITE = 255
PALE = 228
GREY = 190
DARK = 70
BLACK = 0
SMALLEST_TYPE = 4.5  # points


class Paper(FPDF):
    def __init__(self, size: str, title: str, subtitle: Words) -> None:
        super().__init__(orientation="landscape", format=PAPERS[size])
        self.add_font("text", "", font_files_ttf["SourceSansPro"])
        self.add_font("text", "B", font_files_ttf["SourceSansProBold"])
        self.set_auto_page_break(False)
        self.set_margin(MARGIN)
        self.set_title(str(words.joined([title, subtitle])))
        self.set_lang(words.current_language())
        self.titles = title, subtitle
        self.lacking: dict[str, None] = {}  # the texts that have letters which no font has
        self.width = self.w - 2 * MARGIN
        self.c_margin = 0
        self.alias_nb_pages("")  # or it would replace "{nb}" in a name
        self._own_letters = set(map(chr, self.fonts["text"].cmap))  # type: ignore[union-attr]
        self._borrowed: dict[Path, str] = {}  # the machine's fonts that it uses, each with its name here

    def start_page(self, number: int, of: int) -> float:
        """Returns where its heading ends."""
        self.add_page()
        title, subtitle = self.titles
        self.write_in(MARGIN, MARGIN, self.width * 0.5, 8, title, 16, bold=True, align="left")
        page = say("Page {number} of {pages}", number=number, pages=of) if of > 1 else ""
        right = words.joined([subtitle, page], " · ")
        self.write_in(MARGIN + self.width * 0.5, MARGIN, self.width * 0.5, 8, right, 10.5, align="right")
        return MARGIN + 10

    def box(self, x: float, y: float, width: float, height: float, fill: int = WHITE) -> None:
        self.set_fill_color(fill)
        self.set_draw_color(130)
        self.set_line_width(0.12)
        self.rect(x, y, width, height, "DF")

    def rule(self, x: float, y: float, to_x: float, to_y: float, ink: int = BLACK) -> None:
        self.set_draw_color(ink)
        self.set_line_width(0.35)
        self.line(x, y, to_x, to_y)

    def measure(self, text: str, size: float, *, bold: bool = False) -> float:
        self.set_font("text", "B" if bold else "", size)
        text = self._printable(text)
        self.set_text_shaping(not self._own_letters.issuperset(text))  # which is slow, and its own font needs none
        return self.get_string_width(text)

    def write_in(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        text: Words,
        size: float,
        *,
        bold: bool = False,
        align: str = "centre",
        ink: int = BLACK,
    ) -> None:
        """One line, made smaller to fit, and cut short only when it would be too small to read."""
        if not text:
            return
        room = width - (0.6 if align == "centre" else 2)
        text = self._printable(str(text))
        size = max(SMALLEST_TYPE, min(size, size * room / (self.measure(text, size, bold=bold) or 1)))
        while len(text) > 2 and self.measure(text, size, bold=bold) > room + 0.01:
            text = f"{text[:-2]}…"
        spare = width - self.measure(text, size, bold=bold)
        self.set_text_color(ink)
        x += {"left": 1, "centre": spare / 2, "right": spare - 1}[align]
        if self._own_letters.issuperset(text):
            self.text(x, y + height / 2 + size * 0.118, text)
        else:  # only a cell turns to other fonts
            self.set_xy(x, y)
            self.cell(h=height, text=text)

    def _printable(self, text: str) -> str:
        letters = [letter for letter in unicodedata.normalize("NFC", text) if unicodedata.category(letter) != "Cf"]
        missing = [letter for letter in letters if letter not in self._own_letters and not self._borrow(letter)]
        if missing:
            self.lacking[text] = None
        return "".join("?" if letter in missing else letter for letter in letters)

    def _borrow(self, letter: str) -> bool:
        """Takes in one of the machine's fonts that has the letter, if there is one."""
        font = next(
            (each for each in (*self._borrowed, *self._machines_fonts) if ord(letter) in letters_of(each)), None
        )
        if font and font not in self._borrowed:
            self._borrowed[font] = f"other{len(self._borrowed)}"
            self.add_font(self._borrowed[font], "", font)
            self.set_fallback_fonts(list(self._borrowed.values()), exact_match=False)
        return font is not None

    @cached_property
    def _machines_fonts(self) -> list[Path]:
        return fonts_in(settings.FONT_FOLDERS)
