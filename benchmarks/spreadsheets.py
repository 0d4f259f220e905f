"""How long `score` takes to read a large file, and to refuse one that is past a limit."""

import io
import subprocess
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

import psutil
import xlsxwriter

from roster.base.paths import EXAMPLES
from scheduler import Ward, load_ward
from scheduler.formats.roster_csv import format_csv
from scheduler.processes import python_running

WARD = EXAMPLES / "theatre-normal.json"


def workbook(rows: list[list[str]]) -> bytes:
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        tab = book.add_worksheet()
        for number, row in enumerate(rows):
            tab.write_row(number, 0, row)
    return out.getvalue()


def with_more(data: bytes, xml: bytes) -> bytes:
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", xml + b"</sheetData>"))
    return out.getvalue()


def shift_list(ward: Ward, length: int) -> list[list[str]]:
    """A row for each shift, going back from the period's end."""
    names = list(ward.names.values())
    days = (divmod(number, len(names)) for number in range(length))
    return [["Date", "Name", "Shift"], *([str(ward.period.end - timedelta(d)), names[n], "M"] for d, n in days)]


def files(ward: Ward) -> Iterator[tuple[str, bytes]]:
    grid = [["Name", *map(str, ward.period.dates)], *([name, "M"] for name in ward.names.values())]
    for length in (2_000, 20_000, 200_000):
        yield f"a list of {length:,} shifts, CSV", format_csv(shift_list(ward, length)).encode()
    for length in (2_000, 20_000, 200_000):
        yield f"a list of {length:,} shifts, xlsx", workbook(shift_list(ward, length))

    for length in (2_000, 20_000, 200_000):
        yield (
            f"a grid over {length:,} rows of notes",
            format_csv(grid + [[f"Note {n}", "Ask Sister"] for n in range(length)]).encode(),
        )

    yield "11 MB of text", b"a" * 11 * 2**20
    yield "5 million cells in 10 MB", b"1,2,3,4,5\n" * 1_000_000
    small = workbook(grid)
    yield "unpacks to 500 MB", with_more(small, b" " * 500 * 2**20)
    yield (
        "2 million cells in 46 MB unpacked",
        with_more(small, (b"<row>" + b'<c t="n"><v>1</v></c>' * 100 + b"</row>") * 22_000),
    )
    yield "a cell at XFD1048576", with_more(small, b'<row><c r="XFD1048576"><v>1</v></c></row>')
    yield "a cell at BZ1000000", with_more(small, b'<row><c r="BZ1000000"><v>1</v></c></row>')


def measure(path: Path) -> tuple[int, float, float]:
    """The exit status, the seconds and the most memory, in MB, of the command with its child."""
    began = time.perf_counter()
    most = 0
    command = python_running("roster.cli", "score", str(WARD), str(path), "--json")
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            most = max(most, sum(each.memory_info().rss for each in (process, *process.children())))
        time.sleep(0.01)
    return process.returncode, time.perf_counter() - began, most / 2**20


def main() -> None:
    print("| file | size, MB | result | seconds | memory, MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, data in files(load_ward(WARD)):
            (path := Path(folder, "roster")).write_bytes(data)
            status, seconds, memory = sorted((measure(path) for _ in range(3)), key=lambda run: run[1])[1]
            result = {0: "read", 2: "refused"}.get(status, f"failed with {status}")
            print(f"| {title} | {len(data) / 2**20:.2f} | {result} | {seconds:.2f} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
