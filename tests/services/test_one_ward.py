"""The service and the Caddyfile of docs/one-ward.md, with only their paths, ports and name changed."""

import re
import shlex
import subprocess
from contextlib import contextmanager

import requests

from harness.sites import BIN, Embedded, bare_environment, connected_to
from harness.waiting import eventually, free_port, is_listening
from roster.models.accounts import User
from tests.manual import blocks_of
from tests.stored import Database

PASSWORD = "a long password"
BY_ITSELF = """{{
    admin off
    local_certs
    skip_install_trust
    auto_https disable_redirects
    default_bind 127.0.0.1
    storage file_system {folder}
}}
"""


@contextmanager
def caddy(text, folder, port):
    (folder / "Caddyfile").write_text(BY_ITSELF.format(folder=folder / "caddy") + text)
    environment = bare_environment() | {"XDG_CONFIG_HOME": str(folder), "XDG_DATA_HOME": str(folder)}
    with subprocess.Popen(["caddy", "run"], cwd=folder, env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: is_listening(port) and list(folder.glob("caddy/certificates/*/*/*.crt")))
            browser = requests.Session()
            browser.trust_env = False
            browser.verify = str(folder / "caddy/pki/authorities/local/root.crt")
            yield browser
        finally:
            process.terminate()


def has_certificate(browser, address):
    try:
        return browser.get(f"{address}/healthz").ok
    except requests.exceptions.SSLError:
        return False


def test_phones_reach_it_over_tls_and_it_makes_and_prunes_backups_that_restore(own_databases, tmp_path):
    site, port = Embedded(tmp_path / "data"), free_port()
    here = {"/var/lib/wardroster": tmp_path, "/opt/wardroster/bin": BIN, "roster.example.org": f"localhost:{port}"}
    here["8000"] = site.port
    files = {
        language: re.sub("|".join(here), lambda found: str(here[found[0]]), text)
        for language, text in blocks_of("one-ward.md")
    }
    site.environment = bare_environment() | dict(re.findall(r"^Environment=(\w+)=(.*)", files["ini"], re.MULTILINE))
    site.commands = {"web": shlex.split(re.search(r"ExecStart=(.*)", files["ini"])[1])}

    backups = tmp_path / "backups"
    backups.mkdir()
    earlier = [f"wardroster-nightly-2020-01-{day:02}.backup" for day in range(1, 21)]
    for name in (*earlier, "wardroster-2019-01-01-120000.backup"):
        (backups / name).touch()

    address = f"https://localhost:{port}"
    with site, caddy(files["caddyfile"], tmp_path, port) as browser:
        eventually(lambda: has_certificate(browser, address))
        link = re.search(rf"{address}/first-admin/\?code=(\w+)", site.log.read_text())
        browser.get(link[0]).raise_for_status()
        fields = {"username": "pat", "password1": PASSWORD, "password2": PASSWORD, "code": link[1]}
        fields["csrfmiddlewaretoken"] = browser.cookies["csrftoken"]
        assert "Your units" in browser.post(link[0], fields, headers={"Origin": address}).text
        assert all(cookie.secure for cookie in browser.cookies)
        eventually(lambda: "The last nightly backup was made" in browser.get(f"{address}/status/").text)

    by_hand, *kept, latest = sorted(path.name for path in backups.iterdir())
    assert (by_hand, kept) == ("wardroster-2019-01-01-120000.backup", earlier[-13:])

    (backups / latest).unlink()  # so that the next has her account
    with site:
        eventually((backups / latest).exists)
    with connected_to(Database(tmp_path / "restored").do("restore", backups / latest).url):
        assert User.objects.get().username == "pat"
