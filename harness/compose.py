"""What docker-compose.yml and the Dockerfile say, read as Docker would, so that it can be run without Docker."""

import re
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent


def services(variables: dict[str, str]) -> dict[str, Any]:
    """`variables` stands for the .env file."""

    def value_of(found: re.Match[str]) -> str:
        name, if_unset, text = found.groups()
        if not variables.get(name) and if_unset == "?":
            raise KeyError(name)
        return variables.get(name) or text

    def filled(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: filled(item) for key, item in value.items()}
        if isinstance(value, list):
            return [filled(item) for item in value]
        return re.sub(r"\$\{(\w+):([-?])([^}]*)}", value_of, value) if isinstance(value, str) else value

    return filled(yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"])


def image_environment() -> dict[str, str]:
    return dict(re.findall(r"^ENV (\w+)=(\S+)$", (ROOT / "Dockerfile").read_text(), re.MULTILINE))
