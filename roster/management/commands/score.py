from argparse import ArgumentParser
from typing import Any

from roster.terminal import display
from roster.terminal.command import WardCommand
from scheduler import judge, load_roster


class Command(WardCommand):
    help = "Judges a roster: the musts that it breaks, and how near it comes to each goal."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_ward_arguments(parser)
        parser.add_argument("roster", help="a spreadsheet of the roster: xlsx, xls, ods or delimited text")
        parser.add_argument("--tab", default="", help="read only this tab of a workbook")
        super().add_arguments(parser)

    def handle(self, *args: Any, as_json: bool, **options: Any) -> None:
        ward = self.read_ward(options)
        roster = load_roster(ward, options["roster"], tab=options["tab"], on_note=self.print_note)
        score = judge(ward, roster)
        if as_json:
            self.print_json(score.as_json())
        else:
            display.show_roster(display.console(), ward, roster, score)
