"""The commands and settings of docker-compose.yml, as plain processes."""

import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from harness.servers import new_database
from harness.sites import Deployed, connected_to
from harness.visitor import Visitor
from harness.waiting import eventually, free_port
from roster.models.accounts import User
from roster.models.jobs import Job
from roster.models.status import Process
from tests.mailbox import mail_server
from tests.roster.conftest import member, url
from tests.running_site import Ward

MAIL_PORT = free_port()
METRICS_TOKEN = "a-token-for-the-metrics"


@pytest.fixture(scope="module")
def site(servers, tmp_path_factory):
    more = {"EMAIL_URL": f"smtp://127.0.0.1:{MAIL_PORT}", "WARDROSTER_MAIL_FROM": "roster@example.org"}
    more["WARDROSTER_METRICS_TOKEN"] = METRICS_TOKEN
    with new_database(servers[0]) as database:
        with (
            Deployed(tmp_path_factory.mktemp("site") / "home", database, servers[1], **more) as site,
            connected_to(database),
        ):
            eventually(lambda: Process.objects.alive().count() == 4)
            yield site
        assert [process.returncode for process in site.processes.values()] == [0] * 5
    assert "Traceback" not in site.log.read_text()


def test_one_of_several_first_admins_signs_in_through_the_proxy_and_sees_all_is_well(site):
    link = urlsplit(re.search(r"https://\S+", site.run("wardroster", "setup_link").stdout)[0])
    code, visitor, password = link.query.removeprefix("code="), Visitor(site), "a long password"
    assert visitor.get(f"{link.path}?{link.query}").status == 200

    def claim(number):
        racer = visitor if number == 0 else Visitor(site)
        return racer, racer.post(link.path, username=f"pat{number}", password1=password, password2=password, code=code)

    with ThreadPoolExecutor(6) as pool:
        claims = list(pool.map(claim, range(6)))
    visitor, answer = claims[int(User.objects.get(is_superuser=True).username[-1])]
    assert all("Secure" in cookie for cookie in answer.headers.get_all("Set-Cookie"))
    assert "max-age=31536000" in answer.headers["Strict-Transport-Security"]
    assert "all answer" in visitor.get(url("status")).text
    assert visitor.get("/static/css/site.css").status == 200
    assert code not in site.log.read_text()


def test_plain_http_is_sent_to_https_and_another_host_is_refused(site, monkeypatch):
    monkeypatch.setattr(site, "proxy_headers", {"Host": site.HOST})
    assert Visitor(site).get("/sign-in/").headers["Location"] == f"https://{site.HOST}/sign-in/"
    monkeypatch.setattr(site, "proxy_headers", {"Host": "other.example.org", "X-Forwarded-Proto": "https"})
    assert Visitor(site).get("/sign-in/").status == 400


def test_the_deployment_check_and_each_health_check_pass(site):
    assert site.run("wardroster", "check", "--deploy", "--fail-level=WARNING").returncode == 0
    for name in ("web", "solves", "quick", "tick"):
        assert site.run(*site.services[name]["healthcheck"]["test"][1:]).returncode == 0, name


def test_a_restore_refuses_a_site_whose_web_process_alone_is_left(site, tmp_path):
    assert site.run("wardroster", "backup", str(tmp_path / "file")).returncode == 0
    with new_database(site.database_url) as database:
        web = Deployed(tmp_path / "home", database, site.environment["REDIS_URL"])
        web.commands = {"web": web.commands["web"]}
        with web:
            Visitor(web).get("/healthz").checked()
            assert "The site is running" in web.run("wardroster", "restore", str(tmp_path / "file")).stderr


def test_two_long_searches_run_side_by_side_and_delay_neither_mail_nor_a_repair(site):
    long, small = [Ward.hard(site), Ward.hard(site)], Ward(site)
    for ward in long:
        ward.generate(900)
    assert len({ward.searching().worker for ward in long}) == 2

    small.fill()
    ana = member(small.unit, "Ana")
    ana.person.email = "ana@example.org"
    ana.person.save()
    with mail_server(MAIL_PORT) as mailbox:
        small.head.post(url("invite", small.unit, ana)).checked()
        small.head.post(small.url("absence"), member=ana.pk, kind="Sick", first=small.period.start).checked()
        small.head.post(small.url("start-repair")).checked()
        assert (small.finished().kind, small.job.status) == (Job.Kind.REPAIR, "optimal")
        invitation = re.search(rf"https://{site.HOST}(/\S+)", eventually(lambda: mailbox)[0].get_content())[1]
    assert [ward.job.state for ward in long] == ["running"] * 2
    for ward in long:
        ward.stop()
    assert [(ward.finished().state, ward.revision) for ward in long] == [("done", 1)] * 2

    assert Visitor(site).get(invitation).status == 200
    log = eventually(lambda: "/invitations/***" in (text := site.log.read_text()) and text)
    secrets = [
        invitation,
        site.secret_key,
        *(urlsplit(site.environment[n]).password for n in ("DATABASE_URL", "REDIS_URL")),
    ]
    assert [secret for secret in secrets if secret and len(secret) > 11 and secret in log] == []


def test_rate_limits_and_metrics_are_shared_by_the_web_processes_and_the_workers(site):
    ward = Ward(site)
    ward.generate()
    ward.finished()
    nurse = ward.nurse("Ana")
    with ThreadPoolExecutor(8) as pool:  # so that more than one process answers
        tries = list(pool.map(lambda _: nurse.post(url("account"), password="a guess").status, range(24)))
    assert Counter(tries) == {200: 10, 429: 14}

    scraper = Visitor(site)
    scraper.headers["Authorization"] = f"Bearer {METRICS_TOKEN}"
    text = scraper.get("/metrics").checked().text
    assert 'wardroster_request_seconds_count{method="POST",route="account",status="429"} 14.0' in text
    assert 'wardroster_search_seconds_count{kind="generate",outcome="optimal"} 1.0' in text
    assert 'wardroster_processes{role="solves"} 2.0' in text
