"""What can be checked of the container set-up without running it. tests/services runs its commands."""

import re

import pytest

from harness import compose
from roster.base.environment import Environment

SECRETS = ("WARDROSTER_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")
VARIABLES = dict.fromkeys(SECRETS, "0123456789abcdef" * 4) | {"WARDROSTER_URL": "https://roster.example.org"}
SERVICES = compose.services(VARIABLES)


@pytest.mark.parametrize("name", SECRETS)
def test_no_secret_has_a_default(name):
    assert re.search(rf"^{name}=$", (compose.ROOT / ".env.example").read_text(), re.MULTILINE)
    with pytest.raises(KeyError, match=name):
        compose.services(VARIABLES | {name: ""})


def test_its_settings_are_sound_and_name_its_own_servers():
    env = Environment(compose.image_environment() | SERVICES["web"]["environment"])
    assert (env.is_production, env.database["HOST"], env.bind) == (True, "postgres", "0.0.0.0:8000")
    assert env.database["PASSWORD"] == SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"]
    assert f":{SERVICES['redis']['command'][-1]}@redis:" in env.redis_url


def test_one_step_migrates_and_all_else_waits_for_it_has_a_health_check_and_is_not_root():
    ours = {name: service for name, service in SERVICES.items() if "build" in service}
    assert [name for name, service in ours.items() if "migrate" in service["command"]] == ["migrate"]
    assert [name for name, service in ours.items() if "migrate" not in service["depends_on"]] == ["migrate"]
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == ["migrate"]
    assert {name: service.get("user") for name, service in SERVICES.items() if name not in ours} == {
        "postgres": "postgres",
        "redis": "redis",
    }
    assert re.findall(r"^USER (.+)", (compose.ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
