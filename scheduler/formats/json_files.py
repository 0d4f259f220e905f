"""The ward file and the plan file: versioned JSON that a person can read and write."""

import json
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from pydantic import BaseModel

from scheduler.errors import InputError
from scheduler.formats.json_text import parse_json
from scheduler.formats.validating import validated
from scheduler.staffing.plan import Plan
from scheduler.ward import Ward
from scheduler.words import say

LINE_WIDTH = 110

Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True)
class FileFormat(Generic[Model]):
    noun: str
    version: int
    model: type[Model]

    @property
    def name(self) -> str:
        return f"wardroster-{self.noun}"

    def parse(self, text: str, source: str) -> Model:
        return self.read(parse_json(text, source), source)

    def read(self, data: Any, source: str) -> Model:
        return self.validate(self.unwrapped(data, source), source)

    def unwrapped(self, data: Any, source: str) -> dict[str, Any]:
        if not isinstance(data, dict) or data.get("format") != self.name:
            raise InputError(
                say(
                    '{source}: format: a {noun} file is an object with "format": "{name}"',
                    source=source,
                    noun=self.noun,
                    name=self.name,
                )
            )
        version = data.get("version")
        if not isinstance(version, int | float) or isinstance(version, bool) or not version >= 1:
            raise InputError(
                say("{source}: version: must be the number {version}", source=source, version=self.version)
            )
        if version > self.version:
            raise InputError(
                say(
                    "{source}: version: {version} is newer than this Wardroster reads; upgrade it",
                    source=source,
                    version=version,
                )
            )
        return {key: value for key, value in data.items() if key not in ("$schema", "format", "version")}

    def validate(self, data: dict[str, Any], source: str) -> Model:
        return validated(self.model, data, source)

    def data(self, value: Model) -> dict[str, Any]:
        """As its file holds it, with everything that is at its default left out."""
        return {"format": self.name, "version": self.version, **value.model_dump(mode="json", exclude_defaults=True)}

    def format(self, value: Model) -> str:
        return compact_json(self.data(value)) + "\n"

    def schema(self) -> dict[str, Any]:
        schema = self.model.model_json_schema()
        envelope = {"$schema": {"type": "string"}, "format": {"const": self.name}, "version": {"const": self.version}}
        return {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            **schema,
            "title": f"Wardroster {self.noun} file",
            "properties": envelope | schema["properties"],
            "required": ["format", "version", *schema["required"]],
        }


WARD_FILE = FileFormat("ward", 1, Ward)
PLAN_FILE = FileFormat("plan", 1, Plan)


def compact_json(value: Any, indent: int = 0, lead: int = 0) -> str:
    """JSON in which whatever fits on a line stays on one."""
    flat = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict | list) or indent + lead + len(flat) < LINE_WIDTH:
        return flat

    keys = [f"{json.dumps(key, ensure_ascii=False)}: " for key in value] if isinstance(value, dict) else None
    values = list(value.values()) if isinstance(value, dict) else value
    rows: list[str] = []
    is_table = all(isinstance(item, str | int | float) for item in values) or (keys and keys[0][1].isdigit())
    for key, item in zip(keys or [""] * len(values), values, strict=True):
        entry = key + compact_json(item, indent + 2, len(key))
        if rows and is_table and indent + len(rows[-1]) + len(entry) + 5 < LINE_WIDTH:
            rows[-1] += f", {entry}"
        else:
            rows.append(entry)
    body = ",\n".join(" " * (indent + 2) + row for row in rows)
    return f"{flat[0]}\n{body}\n{' ' * indent}{flat[-1]}"
