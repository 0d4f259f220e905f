"""What is wrong with a catalogue, as against the product's texts."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, Message, mofile, pofile

_FIELD = re.compile(r"\{\{|\}\}|\{[^{}]*\}|%\(\w+\)[sd]|%%|[{}%]")  # a stray sign would spoil its template
_TAG = re.compile(r"<[^<>]*>")
_PART = re.compile(r"<(\w+)>(.*?)</\1>")


def faults_in(path: Path, texts: Catalog) -> Iterator[str]:
    with path.open("rb") as file:
        catalogue = pofile.read_po(file)

    for text in texts:
        if text.id and (fault := _fault_of(catalogue.get(text.id, text.context), text, catalogue.num_plurals)):
            yield f"{path}: {text.id!r} {fault}"
    for entry in catalogue:
        if entry.id and texts.get(entry.id, entry.context) is None:
            yield f"{path}: {entry.id!r} is no longer a text of the product"

    compiled = io.BytesIO()
    mofile.write_mo(compiled, catalogue)
    stored = path.with_suffix(".mo")
    if not stored.exists() or _entries_of(stored.read_bytes()) != _entries_of(compiled.getvalue()):
        yield f"{stored} is out of date"


def forms_of(text: str | list[str] | tuple[str, ...] | None) -> list[str]:
    return list(text) if isinstance(text, list | tuple) else [text or ""]


def _fault_of(entry: Message | None, text: Message, plurals: int) -> str:
    english = forms_of(text.id)
    if entry is None or forms_of(entry.id) != english:
        return "is missing"
    forms = forms_of(entry.string)
    if not all(form.strip() for form in forms) or len(forms) != (plurals if text.pluralizable else 1):
        return "is not translated"
    if entry.fuzzy:
        return "is fuzzy"

    for place, form in enumerate(forms):
        is_singular = place == 0 and len(forms) > 1  # which may spell its number out, as the English may
        if _skeleton_of(form) not in map(_skeleton_of, english if is_singular else english[-1:]):
            return f"has other fields or markup in {form!r}"
        if any(sign in _TAG.sub("", form) and sign not in _TAG.sub("", english[-1]) for sign in '"<>'):
            return f"would break a page's HTML with a quotation mark or a bracket in {form!r}"
    return ""


def _skeleton_of(text: str) -> object:
    """Its fields, its tags, and which fields are inside which."""
    inside = {(tag, field) for tag, part in _PART.findall(text) for field in _FIELD.findall(part)}
    return Counter(_FIELD.findall(text)), Counter(_TAG.findall(text)), inside


def _entries_of(compiled: bytes) -> dict[object, object]:
    return {
        (forms_of(each.id)[0], each.context): each.string for each in mofile.read_mo(io.BytesIO(compiled)) if each.id
    }
