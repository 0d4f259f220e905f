from datetime import timedelta

from django.db import OperationalError
from django.utils import timezone

from roster.models.jobs import Job
from roster.models.mail import Letter
from roster.models.status import Process
from roster.web.views import home
from tests.roster.conftest import page, press_generate, url


def test_the_admin_sees_workers_the_queue_and_failures(site_admin, head, period, settings):
    settings.MAIL_IS_SET_UP, now = True, timezone.now()
    for number, role in enumerate(["solves", "quick", "tick"]):
        Process.objects.create(name=f"here:{number}", role=role, started_at=now, seen_at=now + timedelta(minutes=5))
    assert "all answer" in page(site_admin, url("status"))

    Process.objects.filter(role="quick").update(seen_at=now - timedelta(minutes=1))
    Letter.objects.create(to="ana@example.org", error="TimeoutError")
    press_generate(head, period)
    Job.objects.update(state="failed", finished_at=now, error="<b>It broke</b>")
    press_generate(head, period)
    text = page(site_admin, url("status"))
    for words in (
        "No worker for mail and repairs is running",
        "Gone",
        "Waiting for",
        "&lt;b&gt;It broke",
        "TimeoutError",
    ):
        assert words in text
    assert "all answer" not in text


def test_a_page_says_when_it_is_the_database_that_failed(head, monkeypatch):
    def away(user):
        raise OperationalError

    monkeypatch.setattr(home, "units_of", away)
    head.raise_request_exception = False
    response = head.get("/")
    assert (response.status_code, "cannot reach its database" in response.text) == (503, True)
    assert "default-src 'self'" in response["Content-Security-Policy"]
