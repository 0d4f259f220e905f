"""The kinds of text, and how each is spelt."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, time
from fractions import Fraction
from typing import Any, TypeAlias

from scheduler.words import styles
from scheduler.words.languages import ENGLISH, all_languages, catalogue_of, current_language, whole_number_like


class Text:
    """Hashable, and the same in every language, so it can be compared, cached and stored."""

    __slots__ = ()

    def spell(self, language: str) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        return self.spell(current_language())

    def __format__(self, specification: str) -> str:
        raise TypeError("Make this text a field of a whole sentence, with say().")


Words: TypeAlias = Text | str  # a plain string is somebody's own, such as a name, and is never translated
Value: TypeAlias = Text | str | int | float | Fraction | date | time


@dataclass(frozen=True, slots=True)
class Message(Text):
    """A template with named fields. Its English is its id in the catalogues."""

    template: str
    fields: tuple[tuple[str, Value], ...] = ()
    plural: str = ""  # the template for any `count` but 1
    context: str = ""  # tells it from another with the same English

    def having(self, **fields: object) -> "Message":
        return replace(self, fields=_in_order(dict(self.fields) | fields))

    def spell(self, language: str) -> str:
        fields: dict[str, Any] = dict(self.fields)
        catalogue = catalogue_of(language)
        if self.plural:
            count = _count_of(fields["count"], language)
            own = self.template if count == 1 else self.plural
            translated = catalogue.ngettext(self.template, self.plural, count)
        else:
            own = self.template
            translated = catalogue.pgettext(self.context, own) if self.context else catalogue.gettext(own)

        values = {name: spelt(value, language) for name, value in fields.items()}
        for name, value in values.items():
            if value.endswith("."):  # as "18. Jan." does, whose point then ends the sentence too
                translated = translated.replace(f"{{{name}}}.", f"{{{name}}}")
        try:
            return translated.format_map(values)
        except (LookupError, ValueError):  # a faulty translation must not take the page down
            return own.format_map(values)


def _count_of(count: Any, language: str) -> int:
    """One that is a text lets each language choose between its singular and its plural."""
    if isinstance(count, Text):
        return 1 if count.spell(language) == "1" else 2
    return whole_number_like(round(float(count), 2), language)


@dataclass(frozen=True, slots=True)
class Styled(Text):
    """Values that Babel spells, such as a date or a list."""

    style: str
    values: tuple[Value, ...]

    def spell(self, language: str) -> str:
        values = [value.spell(language) if isinstance(value, Text) else value for value in self.values]
        return styles.STYLES[self.style](language, *values)


@dataclass(frozen=True, slots=True)
class Person(Text):
    """Only her key is stored, so a stored text follows a change of name."""

    key: str
    name: str

    def spell(self, language: str) -> str:
        return self.name


def say(template: str, /, **fields: object) -> Message:
    """The template is written out in the call, which is where the catalogues get it from."""
    return Message(template, _in_order(fields))


def say_n(one: str, many: str, /, count: float | Fraction = 1, **fields: object) -> Message:
    """A sentence whose form goes by `count`."""
    return Message(one, _in_order({"count": count, **fields}), many)


def say_as(context: str, template: str, /) -> Message:
    """For a word that English uses for two things, such as Day."""
    return Message(template, context=context)


def from_data(text: str) -> Words:
    """A text of ours that is kept as English data, such as a preset's name. Its file lists it for the catalogues."""
    return Message(text.replace("{", "{{").replace("}", "}}")) if text else ""


def spelt(value: Value, language: str) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Text):
        return value.spell(language)
    if isinstance(value, date):
        return styles.day(language, value)
    if isinstance(value, time):
        return styles.clock(language, value)
    return styles.number(language, value)


def english(words: Words) -> str:
    """For files, commands and the Python interface."""
    return spelt(words, ENGLISH)


def in_every_language(words: Words) -> set[str]:
    """For reading back a file that was written for someone else."""
    return {spelt(words, language) for language in all_languages()}


def with_parts(words: Words, change: Callable[[Words], Words]) -> Words:
    """The text with each of the texts and strings directly inside it changed."""

    def changed(value: Value) -> Value:
        return change(value) if isinstance(value, Text | str) else value

    if isinstance(words, Message):
        return words.having(**{name: changed(value) for name, value in words.fields})
    if isinstance(words, Styled):
        return Styled(words.style, tuple(map(changed, words.values)))
    return words


def as_value(thing: object) -> Value:
    """Anything else gives its `in_words`, or else its string."""
    if isinstance(thing, Text | str | int | float | date | time):
        return thing
    if isinstance(thing, Fraction):
        return thing.numerator if thing.denominator == 1 else thing  # a fraction is slow to hash and to compare
    return getattr(thing, "in_words", None) or str(thing)


def _in_order(fields: dict[str, Any]) -> tuple[tuple[str, Value], ...]:
    return tuple([(name, as_value(fields[name])) for name in sorted(fields)])
