"""Sentences that are stored as data, so that each reader gets them in her own language."""

from dataclasses import dataclass
from typing import Annotated, Any

from django.apps import apps
from pydantic import PlainSerializer, PlainValidator

from roster.models.shaped import shaped
from scheduler.words import Person, Text, Words, say
from scheduler.words.storing import from_json, to_json

FORMER_MEMBER = say("Former member")


@dataclass(frozen=True, slots=True)
class _Member(Person):
    """Known by her membership's id alone. Her name is looked up as it is read out."""

    def spell(self, language: str) -> str:
        hers = apps.get_model("roster", "Membership").objects.filter(pk=self.key)
        return hers.values_list("person__name", flat=True).first() or FORMER_MEMBER.spell(language)


def read_text(stored: Any) -> Words:
    return stored if isinstance(stored, Text) else from_json(stored, lambda key: _Member(key, ""))


# A row of 0.1.0 holds a plain string, in English.
StoredText = Annotated[Words, PlainValidator(read_text), PlainSerializer(to_json)]


def text_column(**options: Any) -> Words:
    return shaped(StoredText, **options)  # type: ignore[arg-type]
