"""What the browser's scripts say. Each gives its English to `words()`, as one string in double quotes."""

import re
from functools import cache

from roster.base.paths import ASSETS

_CALL = re.compile(r'\bwords\(\s*"([^"]+)"')


@cache
def texts_of_scripts() -> list[str]:
    scripts = (ASSETS / "static" / "js").rglob("*.js")
    return sorted({text for script in scripts for text in _CALL.findall(script.read_text(encoding="utf-8"))})
