"""The environment's variables, checked. A message names the variable, and never repeats its value."""

import difflib
import os
import re
import sys
from collections.abc import Callable, Mapping
from email.utils import parseaddr
from functools import partial
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import SplitResult, unquote, urlsplit

import environ

from roster.base.origins import origin_of
from roster.base.provider import SITE_ADMIN, Provider
from scheduler import words

PREFIX = "WARDROSTER_"
LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
SHORTEST_KEY = 50
SHORTEST_TOKEN = 20
READ_ELSEWHERE = ("WARDROSTER_HOME", "WARDROSTER_DEMO_PASSWORD", "WARDROSTER_TIED_TO_INPUT")

T = TypeVar("T")


class Environment:
    """Stops the program, with every fault listed, if a variable is missing or wrong. A blank one is not set."""

    def __init__(self, variables: Mapping[str, str] = os.environ) -> None:
        self._variables = variables
        self._faults = list[str]()
        self._known = list(READ_ELSEWHERE)
        read = self._read
        self.is_production = read("WARDROSTER_PRODUCTION", _switch, False)
        self.debug = read("WARDROSTER_DEBUG", _switch, False)
        self.secret_key = read("WARDROSTER_SECRET_KEY", _strong_key if self.is_production else str, "")
        self.url = read("WARDROSTER_URL", _site_url, "")
        self.is_secure = self.url.startswith("https:")
        self.hosts = [*read("WARDROSTER_HOSTS", _hosts, list[str]()), *filter(None, [_host_of(self.url)]), *LOOPBACK]
        self.proxies = read("WARDROSTER_PROXIES", partial(_number, 0, 9), int(self.is_secure))
        self.database = read("DATABASE_URL", _database, dict[str, Any]())
        self.is_pooled = read("WARDROSTER_POOLED", _switch, False)
        self.redis_url = read("REDIS_URL", _redis_url, "")
        self.mail = read("EMAIL_URL", _mail_server, dict[str, Any]())
        self.mail_from = read("WARDROSTER_MAIL_FROM", _sender, "Wardroster <wardroster@localhost>")
        self.text_url = read("WARDROSTER_TEXT_URL", _gateway, "")
        self.session_hours = read("WARDROSTER_SESSION_HOURS", partial(_number, 1, 24 * 31), 12)
        self.remember_days = read("WARDROSTER_REMEMBER_DAYS", partial(_number, 0, 366), 30)
        self.provider = self._read_provider()
        self.has_passwords = read("WARDROSTER_PASSWORDS", _switch, True)
        self.webhook_origins = read("WARDROSTER_WEBHOOK_HOSTS", _origins, list[str]())
        self.metrics_token = read("WARDROSTER_METRICS_TOKEN", _token, "")
        self.backup_folder: Path | None = read("WARDROSTER_BACKUP_FOLDER", _whole_path, None)
        self.backups_kept = read("WARDROSTER_BACKUPS_KEPT", partial(_number, 1, 3660), 14)
        self.solver_memory_mb = read("WARDROSTER_SOLVER_MEMORY_MB", partial(_number, 100, 10**6), 4000)
        self.solver_cores = read("WARDROSTER_SOLVER_CORES", partial(_number, 1, 64), 0) or None
        self.silence_seconds = read("WARDROSTER_SILENCE_SECONDS", partial(_number, 5, 600), 15)
        self.catalogues = read("WARDROSTER_CATALOGUES", _folders, list[Path]())
        self.fonts = read("WARDROSTER_FONTS", _folders, list[Path]())
        self.log_level = read("WARDROSTER_LOG_LEVEL", _log_level, "INFO" if self.is_production else "WARNING")
        self.log_format = read("WARDROSTER_LOG_FORMAT", _log_format, "text")
        self.bind = read("WARDROSTER_BIND", _bind, "127.0.0.1:8000")
        self.web_processes = read("WARDROSTER_WEB_PROCESSES", partial(_number, 1, 64), 4)
        self._check_spelling()
        self._check_provider()
        if self.is_production:
            self._check_production()
        if self._faults:
            raise SystemExit("\n  ".join(["Wardroster cannot start with these settings:", *self._faults]))

    @property
    def passwords(self) -> list[str]:
        passwords = [self.database.get("PASSWORD"), self.mail.get("EMAIL_HOST_PASSWORD"), self.metrics_token]
        if self.provider:
            passwords.append(self.provider.client_secret)
        gateway = urlsplit(self.text_url)
        for in_url in (urlsplit(self.redis_url).password, gateway.password or gateway.username, gateway.query):
            if in_url:
                passwords += [in_url, unquote(in_url)]
        return [str(secret) for secret in passwords if secret]

    def _text(self, name: str) -> str:
        return self._variables.get(name, "").strip()

    def _read(self, name: str, parse: Callable[[str], T], default: T) -> T:
        self._known.append(name)
        try:
            return parse(self._text(name)) if self._text(name) else default
        except ValueError as error:
            self._faults.append(f"{name}: {error}.")
            return default

    def _read_provider(self) -> Provider | None:
        def text(name: str, default: str = "") -> str:
            return self._read(f"WARDROSTER_OIDC_{name}", str, default)

        groups = {role: text(f"{role.upper()}_GROUP") for role in (SITE_ADMIN, "coordinator", "director")}
        provider = Provider(
            issuer=self._read("WARDROSTER_OIDC_ISSUER", _issuer, ""),
            client_id=text("CLIENT_ID"),
            client_secret=text("CLIENT_SECRET"),
            name=text("NAME"),
            staff_claim=text("STAFF_CLAIM"),
            groups_claim=text("GROUPS_CLAIM", "groups"),
            groups={role: group for role, group in groups.items() if group},
        )
        return provider if provider.issuer else None

    def _check_provider(self) -> None:
        is_wanted = any(self._text(name) for name in self._known if name.startswith("WARDROSTER_OIDC_"))
        if is_wanted:
            needed = [f"WARDROSTER_OIDC_{name}" for name in ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")]
            self._faults += [f"{name}: is needed for single sign-on." for name in needed if not self._text(name)]
        elif not self.has_passwords:
            self._faults.append("WARDROSTER_PASSWORDS: can be 0 only with single sign-on, or nobody could sign in.")

    def _check_spelling(self) -> None:
        known = {name.removeprefix(PREFIX): name for name in self._known}
        for name in sorted(self._variables):
            if name.startswith(PREFIX) and name not in self._known:
                if near := difflib.get_close_matches(name.removeprefix(PREFIX), known, n=1, cutoff=0.8):
                    self._faults.append(f"{name}: there is no such setting. Did you mean {known[near[0]]}?")
                else:  # it may not be meant for us: Kubernetes sets such names
                    print(f"{name} is no setting of Wardroster's, and is ignored.", file=sys.stderr)

    def _check_production(self) -> None:
        needed = ["WARDROSTER_SECRET_KEY", "WARDROSTER_URL", "DATABASE_URL", "REDIS_URL"]
        if self.mail:
            needed.append("WARDROSTER_MAIL_FROM")
        self._faults += [f"{name}: is needed in production, and is not set." for name in needed if not self._text(name)]
        if self.debug:
            self._faults.append("WARDROSTER_DEBUG: must be off in production.")
        if "sqlite" in self.database.get("ENGINE", ""):
            self._faults.append("DATABASE_URL: must name PostgreSQL in production.")
        if self.url and not self.is_secure and _host_of(self.url) not in LOOPBACK:
            self._faults.append("WARDROSTER_URL: must start with https:// in production, unless it is localhost.")


def _folders(text: str) -> list[Path]:
    if not Path(text).is_dir():
        raise ValueError("must be a folder")
    return [Path(text)]


def _whole_path(text: str) -> Path:
    if not Path(text).is_absolute():
        raise ValueError("must be a folder's whole path, such as /var/backups/wardroster")
    return Path(text)


def _switch(text: str) -> bool:
    if text.lower() not in ("1", "true", "yes", "on", "0", "false", "no", "off"):
        raise ValueError("must be 1 or 0")
    return text.lower() in ("1", "true", "yes", "on")


def _number(least: int, most: int, text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text) or not least <= int(text) <= most:
        raise ValueError(f"must be a whole number from {least} to {most}")
    return int(text)


def _strong_key(text: str) -> str:
    if len(text) < SHORTEST_KEY or len(set(text)) < 10 or text.startswith("django-insecure-"):
        raise ValueError(f"must be {SHORTEST_KEY} or more random characters, such as `openssl rand -hex 32` gives")
    return text


def _token(text: str) -> str:
    if not re.fullmatch(rf"[!-~]{{{SHORTEST_TOKEN},}}", text):
        raise ValueError(f"must be {SHORTEST_TOKEN} or more random characters, such as `openssl rand -hex 32` gives")
    return text


def _address(text: str, *schemes: str) -> SplitResult:
    try:
        parts = urlsplit(text)
        is_sound = parts.port != 0 and not parts.fragment
    except ValueError:
        is_sound = False
    if not is_sound:
        raise ValueError("is not a valid address; in a password, write / as %2F, # as %23 and ? as %3F")
    if parts.scheme not in schemes:
        raise ValueError(f"must start with {words.listed((f'{scheme}://' for scheme in schemes), 'or')!s}")
    return parts


def _site_url(text: str) -> str:
    parts = _address(text, "https", "http")
    if not parts.hostname or parts.path.strip("/") or parts.query or parts.username:
        raise ValueError("must be an address with no path, such as https://roster.example.org")
    return f"{parts.scheme}://{parts.netloc.lower()}"


def _issuer(text: str) -> str:
    parts = _address(text, "https", "http")
    if not parts.hostname or parts.query or parts.username or "/.well-known/" in parts.path:
        raise ValueError("must be the provider's issuer, such as https://login.example.org/realms/hospital")
    if parts.scheme == "http" and _host_of(text) not in LOOPBACK:
        raise ValueError("must start with https://, unless it is localhost")
    return text


def _origins(text: str) -> list[str]:
    hosts = [host.strip().removesuffix("/") for host in text.split(",") if host.strip()]
    addresses = [host if "://" in host else f"https://{host}" for host in hosts]
    if not all(origin_of(address) and urlsplit(address)[2:] == ("", "", "") for address in addresses):
        raise ValueError("must be hosts with commas between, such as hr.example.org or http://10.0.0.5:8080")
    return list(map(origin_of, addresses))


def _host_of(url: str) -> str:
    return re.sub(r":[0-9]+$", "", urlsplit(url).netloc)


def _hosts(text: str) -> list[str]:
    hosts = [host.strip() for host in text.split(",") if host.strip()]
    if not all(re.fullmatch(r"[\w.-]+|\*|\[[0-9a-fA-F:]+]", host) for host in hosts):
        raise ValueError("must be host names with commas between, and with no https:// or port")
    return hosts


def _database(text: str) -> dict[str, Any]:
    if not _address(text, "postgres", "postgresql", "sqlite").path.strip("/"):
        raise ValueError("must end with the database's name")
    return environ.Env.db_url_config(text)


def _redis_url(text: str) -> str:
    parts = _address(text, "redis", "rediss")
    if not parts.hostname or not re.fullmatch(r"/?[0-9]*", parts.path):
        raise ValueError("must be like redis://:password@host:6379/0")
    if parts.scheme == "rediss" and "ssl_cert_reqs" not in parts.query:  # Celery would check no certificate
        return f"{text}{'&' if parts.query else '?'}ssl_cert_reqs=required"
    return text


def _mail_server(text: str) -> dict[str, Any]:
    if not _address(text, "smtp", "smtp+tls", "smtp+ssl").hostname:
        raise ValueError("must name the mail server, as in smtp+tls://user:password@mail.example.org:587")
    config = environ.Env.email_url_config(text)
    if not f"{config['EMAIL_HOST_USER']}{config['EMAIL_HOST_PASSWORD']}".isascii():
        raise ValueError("its user and password can have only ASCII characters")
    return config | {"EMAIL_PORT": config["EMAIL_PORT"] or {"smtp+tls": 587, "smtp+ssl": 465}.get(text[:8], 25)}


def _gateway(text: str) -> str:
    if not _address(text, "https", "http").hostname:
        raise ValueError("must name the gateway, as in https://user:password@texts.example.org/send")
    if not re.fullmatch(r"[!-~]+", text):
        raise ValueError("can have only ASCII characters, and no spaces; write a space as %20")
    return text


def _sender(text: str) -> str:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(text)[1]) or "\n" in text:
        raise ValueError("must be an e-mail address")
    return text


def _log_level(text: str) -> str:
    if text.upper() not in ("INFO", "WARNING", "ERROR"):
        raise ValueError("must be INFO, WARNING or ERROR")
    return text.upper()


def _log_format(text: str) -> str:
    if text.lower() not in ("text", "json"):
        raise ValueError("must be text or json")
    return text.lower()


def _bind(text: str) -> str:
    if not (found := re.fullmatch(r".+:([0-9]{1,5})", text)) or int(found[1]) > 65535:
        raise ValueError("must be an address and a port, such as 0.0.0.0:8000")
    return text
