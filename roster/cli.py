"""The entry point of `manage.py` and `wardroster`."""

import gc
import io
import os
import sys
from importlib import import_module

# These skip Django's start-up, so they are quick, and touch no database, setting or data folder.
ENGINE_COMMANDS = ("solve", "score", "plan")


def main() -> None:
    gc.set_threshold(20_000)  # starting makes many objects and few cycles, so looking as often as usual is wasted
    if len(sys.argv) > 1 and sys.argv[1] in ENGINE_COMMANDS:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="replace")  # a terminal may lack a letter of someone's name
        os.environ.pop("DJANGO_SETTINGS_MODULE", None)
        import_module(f"roster.management.commands.{sys.argv[1]}").Command().run_from_argv(sys.argv)
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "roster.settings")
    from django.core.management import execute_from_command_line

    from roster.serving.readiness import plain_database_faults

    with plain_database_faults():
        execute_from_command_line(sys.argv)
