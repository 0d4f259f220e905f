"""How an action says no."""


class Refusal(Exception):
    """An action that cannot be done as things stand. The message is for the person who asked."""
