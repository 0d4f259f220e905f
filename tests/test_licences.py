"""The image bundles every runtime dependency, so the docs name those that are under a GNU licence."""

import re
import tomllib
from importlib.metadata import distribution

from packaging.requirements import Requirement

from tests.wards import ROOT


def runtime_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    waiting = list(map(Requirement, project["dependencies"]))
    found = {}
    while waiting:
        wanted = waiting.pop()
        if (key := (wanted.name, *sorted(wanted.extras))) not in found:
            found[key] = distribution(wanted.name)
            for need in map(Requirement, found[key].requires or []):
                if not need.marker or any(need.marker.evaluate({"extra": extra}) for extra in ("", *wanted.extras)):
                    waiting.append(need)
    return found.values()


def licences_of(package):
    """Its own, and those that its licence files give for the libraries inside it."""
    facts = package.metadata
    lines = [facts.get("License-Expression", ""), facts.get("License", "")[:200], *facts.get_all("Classifier", [])]
    for name in facts.get_all("License-File", []):
        lines += re.findall(r"^License: .*", package.read_text(f"licenses/{name}") or "", re.MULTILINE)
    return "\n".join(lines)


def test_the_docs_name_each_library_under_a_gnu_licence():
    names = {package.name for package in runtime_packages() if re.search("GPL|GNU", licences_of(package))}
    section = (ROOT / "docs" / "deploying.md").read_text().partition("## Licences")[2]
    assert "fpdf2" in names
    assert [name for name in names if f"`{name}`" not in section] == []
