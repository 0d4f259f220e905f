import math
import sys
from argparse import ArgumentParser
from typing import Any

from roster.terminal import display, plans
from roster.terminal.command import NO_ANSWER, EngineCommand, find_file, stop_on_signal
from scheduler import InputError
from scheduler.formats.files import load_plan
from scheduler.solver.solving import DEFAULT_TIME_LIMIT
from scheduler.solver.staffing import solve_plan
from scheduler.staffing.plan import LARGEST_SUM


class Command(EngineCommand):
    help = "Works out how many people of each role each department needs in each band of the day."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a plan file, or hospital-plan for the example")
        parser.add_argument("--payroll-target", type=float, metavar="N", help="in place of the file's own")
        parser.add_argument("--time-limit", type=float, default=DEFAULT_TIME_LIMIT, metavar="S", help="seconds")
        super().add_arguments(parser)

    def handle(self, *args: Any, payroll_target: float | None, time_limit: float, **options: Any) -> None:
        plan = load_plan(find_file(options["file"]))
        if not 0 < time_limit < math.inf:
            raise InputError(f"--time-limit: must be more than 0 seconds, not {time_limit:g}")

        if payroll_target is not None:
            if not 0 <= payroll_target <= LARGEST_SUM:
                raise InputError(f"--payroll-target: must be from 0 to {LARGEST_SUM:,}, not {payroll_target:g}")
            if all(goal.kind != "payroll" for goal in plan.goals):
                raise InputError("--payroll-target: the plan has no goal of the kind 'payroll' to use it")
            plan = plan.model_copy(update={"payroll_target": payroll_target})

        with stop_on_signal() as stop:
            result = solve_plan(plan, time_limit=time_limit, stop=stop)
        if options["as_json"]:
            self.print_json(result.as_json())
        else:
            plans.show_plan(display.console(), result)
        if result.staff is None:
            sys.exit(NO_ANSWER)
