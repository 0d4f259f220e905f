"""The manual's Markdown as HTML, with its links turned into the site's."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token

from roster.base.paths import ASSETS

FOLDER = ASSETS / "docs"
_LINK = re.compile(r"(?:docs/)?(?P<name>[\w./-]*)(?P<anchor>#.*)?")


class Chapter(NamedTuple):
    html: str
    sections: dict[str, str]  # each heading below the title, by its anchor


@cache
def chapter_names() -> set[str]:
    return {file.stem for file in FOLDER.glob("*.md")}


@cache
def attachments() -> dict[str, Path]:
    """The pictures and the schemas, by their own names."""
    return {file.name: file for file in [*FOLDER.glob("images/*.png"), *FOLDER.glob("*.json")]}


@cache
def chapter(name: str) -> Chapter:
    return _rendered((FOLDER / f"{name}.md").read_text(encoding="utf-8"))


@cache
def contents() -> Chapter:
    """The README's list of the chapters."""
    readme = (ASSETS / "README.md").read_text(encoding="utf-8")
    listed = readme.partition("\n## The manual\n")[2].partition("\n## ")[0]
    return _rendered("# The manual\n" + listed.replace("\n### ", "\n## "))


def _rendered(markdown: str) -> Chapter:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = parser.parse(markdown)
    headings = {}
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            title = "".join(part.content for part in tokens[place + 1].children or [])
            headings[_anchor_of(title)] = title
            token.attrSet("id", _anchor_of(title))
        elif token.type == "table_open":
            token.attrSet("tabindex", "0")  # a keyboard can then scroll a wide one
        elif token.children:
            _point_at_the_site(token.children)

    html = parser.renderer.render(tokens, parser.options, {}).replace("<pre>", '<pre tabindex="0">')
    _, *sections = headings.items()
    return Chapter(html, dict(sections))


def _anchor_of(heading: str) -> str:
    """As GitHub makes it, so that a link works there too."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _point_at_the_site(parts: list[Token]) -> None:
    for part in parts:
        attribute = {"link_open": "href", "image": "src"}.get(part.type)
        if attribute and (address := _address_of(str(part.attrs.pop(attribute)))):
            part.attrSet(attribute, address)


def _address_of(link: str) -> str:
    """Blank for what only a checkout has."""
    found = _LINK.fullmatch(link)
    if found is None or not found["name"]:
        return link
    file = Path(found["name"])
    if file.name in attachments():
        return reverse("help-file", args=[file.name])
    if file.suffix == ".md" and file.stem in chapter_names():
        return reverse("help-chapter", args=[file.stem]) + (found["anchor"] or "")
    return ""
