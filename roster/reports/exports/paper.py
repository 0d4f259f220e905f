"""What the site's PDFs share. They use black and greys alone, so that any printer gives the same page."""

import unicodedata

from font_source_sans_pro import font_files_ttf
from fpdf import FPDF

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
        self.lacking: dict[str, None] = {}  # the texts that have letters which the font has not
        self.width = self.w - 2 * MARGIN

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
        return self.get_string_width(self._printable(text))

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
        self.text(x + {"left": 1, "centre": spare / 2, "right": spare - 1}[align], y + height / 2 + size * 0.118, text)

    def _printable(self, text: str) -> str:
        known = self.fonts["text"].cmap  # type: ignore[union-attr]
        letters = [letter for letter in text if unicodedata.category(letter) != "Cf"]
        if any(ord(letter) not in known for letter in letters):
            self.lacking[text] = None
        return "".join(letter if ord(letter) in known else "?" for letter in letters)
