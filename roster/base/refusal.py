"""How an action says no."""

from scheduler.words import Words


class Refusal(Exception):
    """An action that cannot be done as things stand. The message is for the person who asked."""

    def __init__(self, message: Words, *, field: str = "") -> None:
        """`field` is the fact that is at fault, if one is, so that a form can show the message beside it."""
        super().__init__(message)
        self.field = field
