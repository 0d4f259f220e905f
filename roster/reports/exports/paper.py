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
OWN_FONT = "text"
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
        self.add_font(OWN_FONT, "", font_files_ttf["SourceSansPro"])
        self.add_font(OWN_FONT, "B", font_files_ttf["SourceSansProBold"])
        self.set_auto_page_break(False)
        self.set_margin(MARGIN)
        self.set_title(str(words.joined([title, subtitle])))
        self.set_lang(words.current_language())
        self.titles = title, subtitle
        self.lacking: dict[str, None] = {}  # the texts that have letters which no font has
        self.width = self.w - 2 * MARGIN
        self.c_margin = 0
        self.alias_nb_pages("")  # or it would replace "{nb}" in a name
        self._letters = {OWN_FONT: frozenset(self.fonts[OWN_FONT].cmap)}  # type: ignore[union-attr]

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
        return sum(self._choose(font, part, size, bold) for font, part in self._runs(self._printable(text)))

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
        for font, part in self._runs(text):
            advance = self._choose(font, part, size, bold)
            if font == OWN_FONT:
                self.text(x, y + height / 2 + size * 0.118, part)
            else:  # only a cell shapes its letters
                self.set_xy(x, y + size * 0.012)
                self.cell(h=height, text=part)
            x += advance

    def _choose(self, font: str, text: str, size: float, bold: bool) -> float:
        """Makes it the current font. Returns the text's width in it."""
        self.set_font(font, "B" if bold and font == OWN_FONT else "", size)
        self.set_text_shaping(font != OWN_FONT)
        return self.get_string_width(text)

    def _runs(self, text: str) -> list[tuple[str, str]]:
        """Its parts, each in one font. fpdf2's own fallback can print the letters beside them in the wrong font."""
        runs: list[tuple[str, str]] = []
        for letter in text:
            font = self._font_for(letter) or OWN_FONT
            if runs and (font == runs[-1][0] or (letter == " " and ord(letter) in self._letters[runs[-1][0]])):
                runs[-1] = (runs[-1][0], runs[-1][1] + letter)
            else:
                runs.append((font, letter))
        return runs

    def _printable(self, text: str) -> str:
        letters = [letter for letter in unicodedata.normalize("NFC", text) if unicodedata.category(letter) != "Cf"]
        if not all(map(self._font_for, letters)):
            self.lacking[text] = None
        return "".join(letter if self._font_for(letter) else "?" for letter in letters)

    def _font_for(self, letter: str) -> str | None:
        """It takes in one of the machine's, if none that it uses has the letter."""
        for name, letters in self._letters.items():
            if ord(letter) in letters:
                return name

        file = next((each for each in self._machines_fonts if ord(letter) in letters_of(each)), None)
        if file is None:
            return None
        name = f"other{len(self._letters)}"
        self.add_font(name, "", file)
        self._letters[name] = letters_of(file)
        return name

    @cached_property
    def _machines_fonts(self) -> list[Path]:
        return fonts_in(settings.FONT_FOLDERS)
