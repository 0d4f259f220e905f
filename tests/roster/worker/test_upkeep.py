"""Retention, shared snapshots, the metrics and the JSON log."""

import json
import logging
from datetime import timedelta

import pytest
from prometheus_client.parser import text_string_to_metric_families

from roster.actions.backups.nightly import back_up_if_due
from roster.actions.retention import forget_what_is_old
from roster.base.logs import DiscreetJSON
from roster.models.jobs import Job
from roster.models.site import Site
from roster.store.duties import Published
from tests.roster.books import next_period, work
from tests.roster.conftest import edit, every_table, generate, member, page, press_generate, publish, submit, url
from tests.roster.lived_in import live_in
from tests.roster.worker.conftest import deliver

KEPT_FOR_A_MONTH = dict.fromkeys(("job_days", "proposal_days", "edit_days", "notice_days"), 30)
TOKEN = "a-token-for-the-metrics"


def test_nothing_is_deleted_until_an_admin_says_so_and_then_only_what_she_said(clock):
    site = live_in()
    clock.shift(timedelta(days=3650))
    before = every_table()
    forget_what_is_old()
    assert every_table() == before

    site.root.force_login(site.root.user)
    submit(site.root, url("site-settings"), **KEPT_FOR_A_MONTH)
    before = every_table()
    forget_what_is_old()
    changed = {
        table.removeprefix("roster_"): len(rows) for table, rows in every_table().items() if rows != before[table]
    }
    assert changed == {"job": 1, "proposal": 0, "edit": 0, "notice": 0}  # the job is a staffing plan's
    for route in ("period", "edit-log", "versions", "side-by-side", "scenarios", "publish"):
        page(site.root, url(route, site.unit, site.period))
    assert edit(site.root, site.period, "Bo", 0, note="Later").status_code == 200


def test_a_period_keeps_its_own_until_it_has_been_over_for_that_long(head, period, clock):
    Site.objects.update(**KEPT_FOR_A_MONTH)
    generate(head, period)
    counts = []
    for days in (50, 20):  # it ends 33 days from now
        clock.shift(timedelta(days=days))
        forget_what_is_old()
        counts.append([rows.count() for rows in (period.jobs, period.proposals, period.edits)])
    assert counts == [[1, 1, 1], [0, 0, 0]]


def test_versions_share_a_snapshot_until_the_ward_changes(head, period, unit):
    for lines in (["D......", ".D.....", "......."], ["D......", "..D....", "......."]):
        work(head, period, *lines)
    member(unit, "Cy").leave.create(first=period.end, last=period.end)
    publish(head, period, reason="As it was", override="on")
    first, second, third = period.versions.all()
    assert first.shared == second.shared != third.shared
    assert [len(Published(each).leave_days) for each in (second, third)] == [0, 1]

    work(head, later := next_period(period), "D......", ".......", ".......")
    later.delete()
    assert period.snapshots.model.objects.count() == 2


def scraped(client):
    text = client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    return {(each.name.removeprefix("wardroster_"), *each.labels.values()): each.value for each in samples}


def test_the_metrics_need_their_token(client, site_admin, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = TOKEN
    refused = [site_admin.get("/metrics"), client.get("/metrics", headers={"Authorization": "Bearer é"})]
    assert [response.status_code for response in refused] == [401, 401]


def test_the_metrics_count_requests_queues_searches_and_mail(client, head, nurse, period, settings, mailbox, clock):
    settings.METRICS_TOKEN = TOKEN
    for address in ("/", "/", "/units/999/", "/no/such/page"):
        head.get(address)
    press_generate(head, period)
    clock.shift(timedelta(minutes=2))
    figures = scraped(client)
    assert figures["request_seconds_count", "GET", "home", "200"] == 2
    assert figures["request_seconds_bucket", "+Inf", "GET", "unit", "404"] == 1
    assert figures["request_seconds_count", "GET", "none", "404"] == 1
    assert (figures["jobs", "solves", "queued"], figures["queue_wait_seconds", "solves"] >= 120) == (1, True)

    Job.objects.all().delete()
    generate(head, period)
    publish(head, period)
    assert scraped(client)["letters", "mail", "waiting"] == 1
    deliver()
    figures = scraped(client)
    assert (figures["letters", "mail", "waiting"], figures["letter_tries_total", "mail", "sent"]) == (0, 1)
    assert figures["search_seconds_count", "generate", "optimal"] == 1


@pytest.fixture
def json_log(caplog):
    caplog.set_level(logging.INFO, "roster")
    caplog.handler.setFormatter(DiscreetJSON(["a password"]))
    return lambda: list(map(json.loads, caplog.text.splitlines()))


def test_each_line_of_the_json_log_has_its_requests_id_and_no_secret(client, json_log):
    first = client.get("/invitations/a-secret/?code=another")
    second = client.get('/a"b\nc', headers={"X-Request-ID": "from-the-proxy"})
    third = client.get("/healthz", headers={"X-Request-ID": "no id"})
    logging.getLogger("roster").info('Outside a request, "a password"')

    lines = json_log()
    assert [line.get("request_id") for line in lines] == [*(r["X-Request-ID"] for r in (first, second, third)), None]
    assert (second["X-Request-ID"], third["X-Request-ID"] != "no id") == ("from-the-proxy", True)
    assert (lines[0]["path"], lines[0]["route"], lines[0]["status"]) == ("/invitations/***", "invitation", 410)
    assert lines[-1]["message"] == 'Outside a request, "***"'


def test_a_fault_is_logged_with_the_id_that_she_was_given(head, json_log, monkeypatch):
    monkeypatch.setattr("roster.web.views.notices.mark_read", None)
    head.raise_request_exception = False
    given = head.get(url("notices"))["X-Request-ID"]
    (fault,) = [line for line in json_log() if line["level"] == "ERROR"]
    assert (fault["request_id"], "TypeError" in fault["exception"]) == (given, True)


def test_a_backup_is_made_once_a_night_and_one_that_fails_prunes_nothing(site_admin, settings, tmp_path, clock):
    settings.BACKUP_FOLDER = tmp_path
    settings.BACKUPS_KEPT = 2
    days = []
    for hours in (0, 13, 2, 24):  # from noon
        clock.shift(timedelta(hours=hours))
        back_up_if_due()
        days.append([path.stem[-2:] for path in sorted(tmp_path.iterdir())])
    assert days == [["22"], ["22"], ["22", "23"], ["23", "24"]]

    clock.shift(timedelta(hours=27))
    site_admin.force_login(site_admin.user)
    assert "backup was not made" in page(site_admin, url("status"))
    settings.BACKUP_FOLDER = next(tmp_path.iterdir()) / "within a file"
    back_up_if_due()
    assert "cannot be written: Not a directory" in page(site_admin, url("status"))
    assert len(list(tmp_path.iterdir())) == 2
