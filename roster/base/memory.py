"""A search is a family of processes. They are weighed, and ended, together."""

from contextlib import suppress

import psutil


def megabytes_of_family(pid: int) -> float:
    """Memory that its members share counts once, where the system can tell."""
    total = 0
    for process in _family(pid):
        with suppress(psutil.Error):
            memory = process.memory_full_info() if psutil.LINUX else process.memory_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 2**20


def kill_descendants(pid: int) -> None:
    for process in _family(pid)[1:]:
        with suppress(psutil.Error):
            process.kill()


def _family(pid: int) -> list[psutil.Process]:
    try:
        parent = psutil.Process(pid)
        return [parent, *parent.children(recursive=True)]
    except psutil.Error:
        return []
