from argparse import ArgumentParser
from typing import Any

from roster.terminal import display
from roster.terminal.command import WardCommand
from scheduler import InputError, Ward, judge, load_roster_and_leave, words
from scheduler.parts.answers import STUDY, Answer
from scheduler.parts.references import LEAVE, OFF


class Command(WardCommand):
    help = "Judges a roster: the musts that it breaks, and how near it comes to each goal."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_ward_arguments(parser)
        parser.add_argument("roster", help="a spreadsheet of the roster: xlsx, xls, ods or delimited text")
        parser.add_argument("--tab", default="", help="read only this tab of a workbook")
        parser.add_argument(
            "--word",
            action="append",
            default=[],
            metavar="TEXT=MEANING",
            help="what a word in the sheet means: leave, off, study or a shift's code; repeatable",
        )
        super().add_arguments(parser)

    def handle(self, *args: Any, as_json: bool, **options: Any) -> None:
        ward = _with_words(self.read_ward(options), options["word"])
        roster, ward = load_roster_and_leave(ward, options["roster"], tab=options["tab"], on_note=self.print_note)
        score = judge(ward, roster)
        if as_json:
            self.print_json(score.as_json())
        else:
            display.show_roster(display.console(), ward, roster, score)


def _with_words(ward: Ward, given: list[str]) -> Ward:
    """They come after the ward file's own answers, and so overrule them."""
    meanings = {"leave": LEAVE, "off": OFF, "study": STUDY, STUDY: STUDY}
    meanings |= {shift.code.casefold(): shift.code for shift in ward.shifts}
    meanings |= {shift.code: shift.code for shift in ward.shifts}
    answers = list(ward.answers)
    for word in given:
        text, _, typed = (part.strip() for part in word.rpartition("="))
        meaning = meanings.get(typed) or meanings.get(typed.casefold())
        if not text or meaning is None:
            choices = words.listed(["leave", "off", "study", *(shift.code for shift in ward.shifts)], "or")
            raise InputError(f"--word {word}: write the sheet's text, then =, then {choices!s}")
        answers.append(Answer.model_construct(text=text, meaning=meaning))
    return ward.model_copy(update={"answers": tuple(answers)})
