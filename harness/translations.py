"""Gathers every text of the product, and keeps the catalogues in step with them. It needs no gettext tools.

python -m harness.translations [--add LANGUAGE | --check] [FOLDER]
"""

import argparse
import ast
import io
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages import Catalog, extract, mofile, pofile
from django.utils.translation.template import templatize

from harness.catalogue_faults import faults_in, forms_of
from roster.base.scripts import texts_of_scripts
from scheduler.presets import texts_of_presets
from scheduler.words.languages import CATALOGUES, DOMAIN, locale_of

ROOT = Path(__file__).parents[1]

Found = tuple[str | tuple[str, ...], str | None]  # a text, or its singular and plural; and its context


def gathered() -> Catalog:
    """Every text, with no translation."""
    catalogue = Catalog(project="Wardroster", header_comment="", fuzzy=False)
    for place, texts in _places():
        for text, context in texts:
            catalogue.add(text, context=context, locations=[(place, 0)])
    return catalogue


def _places() -> Iterator[tuple[str, Iterable[Found]]]:
    for path in sorted([*ROOT.glob("scheduler/**/*.py"), *ROOT.glob("roster/**/*.py")]):
        yield str(path.relative_to(ROOT)), _in_python(path.read_text(encoding="utf-8"))
    for path in sorted(ROOT.glob("templates/**/*.*")):
        yield str(path.relative_to(ROOT)), _in_template(path.read_text(encoding="utf-8"))
    yield "static/js", ((text, None) for text in texts_of_scripts())
    yield "scheduler/presets", ((text, None) for text in sorted(texts_of_presets()))


def _in_python(source: str) -> Iterator[Found]:
    """Babel's own reader misses a call that is deep inside another."""
    for call in ast.walk(ast.parse(source)):
        if not isinstance(call, ast.Call) or not isinstance(call.func, ast.Name):
            continue
        texts = [each.value for each in call.args if isinstance(each, ast.Constant) and isinstance(each.value, str)]
        if texts and call.func.id in ("say", "_", "Sentence"):
            yield texts[0], None
        elif texts and call.func.id == "say_n":
            yield (texts[0], texts[1]), None
        elif texts and call.func.id == "say_as":
            yield texts[1], texts[0]


def _in_template(source: str) -> Iterator[Found]:
    calls = "\n".join(line.strip() for line in templatize(source).splitlines())
    for _, text, _, context in extract.extract("python", io.BytesIO(calls.encode())):
        yield text, context


def file_of(language: str, folder: Path) -> Path:
    return folder / str(locale_of(language)) / "LC_MESSAGES" / f"{DOMAIN}.po"


def save(catalogue: Catalog, path: Path) -> None:
    """Writes it, and the compiled file beside it that the site reads."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=120, include_lineno=False, ignore_obsolete=True)
    with path.with_suffix(".mo").open("wb") as file:
        mofile.write_mo(file, catalogue)


def files_in(folder: Path) -> list[Path]:
    return sorted(folder.glob(f"*/LC_MESSAGES/{DOMAIN}.po"))


def main() -> None:
    parser = argparse.ArgumentParser(description="Brings each catalogue up to date, and compiles it.")
    parser.add_argument("folder", nargs="?", type=Path, default=CATALOGUES)
    parser.add_argument("--add", metavar="LANGUAGE", help="starts a catalogue, such as pl or pt-br")
    parser.add_argument("--check", action="store_true", help="changes nothing, and fails on any fault")
    options = parser.parse_args()

    texts = gathered()
    if options.check:
        faults = [fault for path in files_in(options.folder) for fault in faults_in(path, texts)]
        sys.exit("\n".join(faults) or None)

    if options.add and not file_of(options.add, options.folder).exists():
        blank = Catalog(locale=locale_of(options.add), project="Wardroster", header_comment="", fuzzy=False)
        save(blank, file_of(options.add, options.folder))

    for path in files_in(options.folder):
        with path.open("rb") as file:
            catalogue = pofile.read_po(file)
        catalogue.update(texts, no_fuzzy_matching=True, update_creation_date=False)
        save(catalogue, path)
        done = sum(all(forms_of(each.string)) for each in catalogue if each.id)
        print(f"{catalogue.locale}: {done} of {len(catalogue)} texts are translated")


if __name__ == "__main__":
    main()
