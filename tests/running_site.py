"""A unit on a running site, as its people reach it over HTTP."""

from datetime import timedelta

from django.utils import timezone

from harness.visitor import Visitor
from harness.waiting import eventually
from roster.models.jobs import Job
from roster.models.rosters import Period
from roster.models.units import Role
from tests.roster.conftest import COVER, account_for, join, member, soon, url
from tests.wards import hard_ward, make_ward, roster

LINES = ["DD....D", "..DD...", "....DD.", "......."]


class Ward:
    def __init__(self, site, ward=None):
        self.site, self.period = site, soon(ward or make_ward(COVER, nurses=4))
        self.unit, self._nurses = self.period.unit, {}
        self.head = self.another_head("head")
        Period.objects.filter(pk=self.period.pk).update(wishes_deadline=timezone.now() + timedelta(days=1))

    @classmethod
    def hard(cls, site):
        return cls(site, hard_ward())

    def another_head(self, name):
        return Visitor(self.site, join(self.unit, Role.HEAD, f"{name}{self.unit.pk}").user)

    def nurse(self, name):
        if name not in self._nurses:
            self._nurses[name] = Visitor(self.site, account_for(self.unit, name, f"{name}{self.unit.pk}").user)
        return self._nurses[name]

    def url(self, route, *more):
        return url(route, self.unit, self.period, *more)

    def page(self):
        return self.head.get(self.url("period")).checked().text

    @property
    def revision(self):
        return Period.objects.get(pk=self.period.pk).revision

    @property
    def job(self):
        return Job.objects.defer("snapshot").filter(period=self.period).last()

    def generate(self, seconds=60):
        assert self.head.post(self.url("generate"), time_limit=seconds).status == 302

    def searching(self, attempt=1):
        """Waits until that attempt has a roster."""
        eventually(lambda: (job := self.job).state == "running" and job.attempt >= attempt and job.best)
        return self.job

    def stop(self):
        self.head.post(self.url("stop-job", self.job)).checked()

    def finished(self):
        eventually(lambda: not self.job.is_active)
        return self.job

    def change(self, name, day, shift):
        return {"nurse": member(self.unit, name).pk, "date": str(self.period.dates[day]), "shift": shift}

    def fill(self):
        changes = [self.change(name, *cell) for name, line in roster(*LINES).items() for cell in enumerate(line)]
        self.head.send_json(self.url("draft"), {"revision": self.revision, "changes": changes}).checked()
