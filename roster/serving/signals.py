import signal

ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def leave_on_signal() -> None:
    """Turns the signals that end a program into an orderly exit."""
    for number in ENDINGS:
        signal.signal(number, _leave)


def _leave(*details: object) -> None:
    for number in ENDINGS:
        signal.signal(number, signal.SIG_IGN)  # a second Ctrl+C must not cut the tidying short
    raise SystemExit(0)
