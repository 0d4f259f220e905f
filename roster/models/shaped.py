"""JSON columns that hold a typed value. Every read is upgraded and checked here, and every write is checked."""

import json
from functools import cached_property
from typing import Any, TypeVar, cast

from django.db import models
from pydantic import PlainSerializer, TypeAdapter

from roster.models.upgrades import UPGRADES, Upgrade

T = TypeVar("T")


def shaped(shape: type[T], **options: Any) -> T:
    """A column whose value has that type, which may be anything that pydantic can check."""
    return cast(T, ShapedField(shape, **options))


def shaped_or_null(shape: type[T], **options: Any) -> T | None:
    return shaped(shape, null=True, **options)


def _by_name(value: Any) -> Any:
    if not hasattr(value, "_asdict"):
        return list(map(_by_name, value)) if isinstance(value, tuple) else value
    defaults = value._field_defaults
    return {name: _by_name(item) for name, item in value._asdict().items() if item != defaults.get(name, ...)}


# Annotates a named tuple, which pydantic would otherwise store by position.
BY_NAME = PlainSerializer(_by_name)


class ShapedField(models.JSONField):
    """A column's first shape is stored bare. Each later one is stored as {"shape": its number, "value": ...}."""

    def __init__(self, shape: Any, **options: Any) -> None:
        super().__init__(**options)
        self.shape = shape

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        if value is None:
            return None

        stored = json.loads(value)
        number = 1
        if self._upgrades and isinstance(stored, dict) and stored.keys() == {"shape", "value"}:
            number = stored["shape"]
            stored = stored["value"]
        if number > self._latest:
            raise ValueError(f"{self} was written by a newer Wardroster. Upgrade this one.")

        for upgrade in self._upgrades[number - 1 :]:
            stored = upgrade(stored)
        return self.checked(stored)

    def get_prep_value(self, value: Any) -> Any:
        if value is None:
            return None
        stored = self.as_json(value)
        return {"shape": self._latest, "value": stored} if self._upgrades else stored

    def checked(self, value: Any) -> Any:
        """The typed value, from itself or from JSON of the latest shape."""
        return self._adapter.validate_python(value)

    def as_json(self, value: Any) -> Any:
        return self._adapter.dump_python(self.checked(value), mode="json", exclude_unset=True)

    def get_default(self) -> Any:
        return self.checked(super().get_default()) if self.has_default() else None

    def clone(self) -> Any:
        """Migrations, and so backups, see a plain JSON column: they must not depend on today's shapes."""
        _, _, arguments, options = self.deconstruct()
        return models.JSONField(*arguments, **options)

    @cached_property
    def _upgrades(self) -> list[Upgrade]:
        return UPGRADES.get(f"{self.model.__name__}.{self.name}", [])

    @property
    def _latest(self) -> int:
        return len(self._upgrades) + 1

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.shape)
