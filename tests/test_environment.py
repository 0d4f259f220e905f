import logging
import ssl

import pytest
from kombu import Connection

from harness.waiting import free_port
from roster.base.environment import Environment
from roster.base.logs import Discreet
from tests.stored import manage

KEY = "0123456789abcdef" * 4
PRODUCTION = {
    "WARDROSTER_PRODUCTION": "1",
    "WARDROSTER_SECRET_KEY": KEY,
    "WARDROSTER_URL": "https://Roster.example.org/",
    "DATABASE_URL": f"postgres://ward:hunter%2F22@127.0.0.1:{free_port()}/ward",
    "REDIS_URL": f"redis://:hunter%2F33@127.0.0.1:{free_port()}/0",
}


def refusal(variables):
    with pytest.raises(SystemExit) as stopped:
        Environment(variables)
    return stopped.value.code


def test_production_follows_from_its_address():
    env = Environment(PRODUCTION | {"EMAIL_URL": "smtp+tls://mail.example.org", "WARDROSTER_MAIL_FROM": "a@b.org"})
    assert (env.url, env.hosts[0], env.proxies) == ("https://roster.example.org", "roster.example.org", 1)
    assert (env.mail["EMAIL_PORT"], env.mail["EMAIL_USE_TLS"]) == (587, True)
    assert {"hunter/22", "hunter/33"} <= set(env.passwords)


def test_the_gateways_secrets_are_among_those_that_the_log_hides():
    env = Environment({"WARDROSTER_TEXT_URL": "https://ward:hunter%2F44@texts.example.org/send?key=hunter55"})
    assert {"hunter/44", "key=hunter55"} <= set(env.passwords)


def test_redis_over_tls_is_verified_and_a_stray_name_is_pointed_out(capsys):
    env = Environment({"REDIS_URL": "rediss://redis.example.org/0", "WARDROSTER_PROD": "1"})
    assert Connection(env.redis_url).ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED
    assert "WARDROSTER_PROD is no setting" in capsys.readouterr().err


def test_every_missing_setting_is_named_at_once():
    lines = refusal({"WARDROSTER_PRODUCTION": "1", "WARDROSTER_URL": " "}).splitlines()[1:]
    assert [line.split(":")[0].strip() for line in lines] == list(PRODUCTION)[1:]


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("WARDROSTER_SECRET_KEY", "hunter2", "50 or more random"),
        ("WARDROSTER_SECRET_KEY", "ab" * 40, "50 or more random"),
        ("WARDROSTER_URL", "http://roster.example.org", "https://"),
        ("WARDROSTER_URL", "roster.example.org", "must start with"),
        ("WARDROSTER_URL", "https://example.org/roster", "no path"),
        ("WARDROSTER_DEBUG", "true", "must be off"),
        ("WARDROSTER_DEBUG", "maybe", "1 or 0"),
        ("WARDROSTER_HOSTS", "https://example.org", "host names"),
        ("WARDROSTER_HOST", "example.org", "Did you mean WARDROSTER_HOSTS?"),
        ("WARDROSTER_SESSION_HOURS", "0", "from 1 to"),
        ("WARDROSTER_SOLVER_MEMORY_MB", "2g", "whole number"),
        ("WARDROSTER_LOG_LEVEL", "loud", "INFO"),
        ("WARDROSTER_BIND", "8000", "address and a port"),
        ("WARDROSTER_MAIL_FROM", "Wardroster", "e-mail address"),
        ("DATABASE_URL", "mysql://ward:hunter2@db/ward", "must start with"),
        ("DATABASE_URL", "postgres://ward:hunter/2@db/ward", "%2F"),
        ("DATABASE_URL", "postgres://ward:hunter2@db", "database's name"),
        ("DATABASE_URL", "sqlite:////data/ward", "PostgreSQL"),
        ("REDIS_URL", "amqp://:hunter2@mq", "redis://"),
        ("REDIS_URL", "redis://:hunter2@redis/one", "must be like"),
        ("EMAIL_URL", "mail.example.org", "smtp://"),
        ("WARDROSTER_TEXT_URL", "texts.example.org/?key=hunter2", "https://"),
        ("WARDROSTER_TEXT_URL", "https://ward:hunter2@/send", "must name the gateway"),
        ("WARDROSTER_TEXT_URL", "https://texts.example.org/?key=hunter 2", "no spaces"),
    ],
)
def test_a_wrong_setting_is_named_with_its_cause_and_without_its_value(name, value, cause):
    (line,) = refusal(PRODUCTION | {name: value}).splitlines()[1:]
    assert line.startswith(f"  {name}: ")
    assert cause in line
    assert "hunter" not in line


def test_the_deployment_check_is_clean_and_no_folder_is_made(tmp_path):
    done = manage("check", "--deploy", "--fail-level=WARNING", WARDROSTER_HOME=str(tmp_path / "home"), **PRODUCTION)
    assert (done.returncode, done.stdout) == (0, "System check identified no issues (0 silenced).\n"), done.stderr
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize("command", [["migrate"], ["work", "quick"], ["tick"]])
def test_a_database_that_does_not_answer_stops_the_start_in_one_line(command):
    done = manage(*command, **PRODUCTION)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, line.split(":")[0], "hunter" in line) == (1, "DATABASE_URL", False)


def test_a_worker_needs_its_migrations_and_its_broker(tmp_path):
    variables = {"WARDROSTER_HOME": str(tmp_path), "REDIS_URL": PRODUCTION["REDIS_URL"]}
    assert "Run: wardroster migrate" in manage("work", "quick", **variables).stderr
    manage("migrate", **variables)
    (line,) = manage("work", "quick", **variables).stderr.splitlines()
    assert (line.split(":")[0], "hunter" in line) == ("REDIS_URL", False)


@pytest.mark.parametrize(
    ("text", "logged"),
    [
        ("GET /invitations/abc-DEF/ 200", "GET /invitations/*** 200"),
        ("Error: /password/reset/MQ/abc-123/", "Error: /password/reset/***"),
        ("GET /calendar/abc.ics 200", "GET /calendar/*** 200"),
        ("/first-admin/?code=abc", "/first-admin/?code=***"),
        ("at redis://:a@b@host:6379/0 again", "at redis://:***@host:6379/0 again"),
        (f"key {KEY}", "key ***"),
        ("GET /units/1/ 200", "GET /units/1/ 200"),
    ],
)
def test_the_log_hides_secrets(text, logged):
    assert Discreet([KEY]).format(logging.makeLogRecord({"msg": text})).endswith(f": {logged}")


@pytest.mark.parametrize(
    ("variables", "fault"),
    [
        ({"OIDC_ISSUER": "https://login.example.org"}, "OIDC_CLIENT_SECRET: is needed for single sign-on"),
        ({"OIDC_ADMIN_GROUP": "it"}, "OIDC_ISSUER: is needed for single sign-on"),
        ({"OIDC_ISSUER": "http://login.example.org"}, "OIDC_ISSUER: must start with https://"),
        ({"OIDC_ISSUER": "https://a.org/.well-known/openid-configuration"}, "must be the provider's issuer"),
        ({"PASSWORDS": "0"}, "PASSWORDS: can be 0 only with single sign-on"),
        ({"WEBHOOK_HOSTS": "hr.example.org/in"}, "WEBHOOK_HOSTS: must be hosts"),
        ({"WEBHOOK_HOSTS": "*.example.org"}, "WEBHOOK_HOSTS: must be hosts"),
        ({"METRICS_TOKEN": "short"}, "METRICS_TOKEN: must be 20 or more"),
        ({"BACKUP_FOLDER": "backups"}, "BACKUP_FOLDER: must be a folder's whole path"),
        ({"LOG_FORMAT": "xml"}, "LOG_FORMAT: must be text or json"),
    ],
)
def test_an_optional_setting_that_cannot_work_stops_the_start(variables, fault):
    assert fault in refusal({f"WARDROSTER_{name}": value for name, value in variables.items()})
