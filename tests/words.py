from scheduler.words import Text


def read(value):
    """The value with each of its texts spelt, as a reader would get it."""
    if isinstance(value, Text):
        return str(value)
    if isinstance(value, dict):
        return {read(key): read(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(read, value))
    return value
