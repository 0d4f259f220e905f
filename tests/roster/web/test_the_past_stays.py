"""Whatever is changed with the usual dates, each published day, verdict and hour stays as it was."""

import random
from datetime import timedelta

import pytest

from roster.models.units import Role
from roster.reports.exports.edition import published_edition
from roster.reports.exports.hours import planned_hours_csv
from roster.store.duties import Published
from roster.store.timing import usual_timing
from tests.roster.conftest import Import, command, join, publish, submit, url
from tests.roster.months import COVER, HOURS, REST, at, first_week, following, hours_of, judged, travel

RULES = (
    COVER,
    HOURS | {"per": "week"},
    REST,
    {"kind": "cover", "name": "Skilled", "needs": [{"skill": "RN", "least": 2}], "goal": {}},
    {"kind": "count", "name": "Due", "what": "hours", "relative_to": "contract", "target": 0, "goal": {"priority": 2}},
    {"kind": "run", "name": "Run", "most": 3, "who": {"contracts": ["Part"]}},
    {"kind": "count", "name": "Overtime", "what": "hours", "per": "week", "most": 32, "goal": {"priority": 3}},
    {"kind": "balance", "name": "Nights", "shifts": ["@nights"], "goal": {"priority": 3}},
)


class Changer:
    """Each method makes one change through its page, and leaves the date alone."""

    def __init__(self, rng, client, unit):
        self.rng = rng
        self.client = client
        self.unit = unit

    def any(self, rows):
        return self.rng.choice(list(rows))

    def terms(self):
        contract = self.any([*self.unit.contracts.values_list("pk", flat=True), ""])
        skills = [skill.pk for skill in self.unit.skills.all() if self.rng.random() < 0.5]
        self._change_someone(contract=contract, skills=skills)

    def ticks(self):
        self._change_someone(**{self.any(["rostered", "counts_toward_cover"]): self.any(["on", None])})

    def expiry(self):
        """It has a day of its own, which here is after all that is published."""
        last = usual_timing(self.unit).since + timedelta(days=self.rng.randrange(3))
        her = self.any(self.unit.memberships.filter(role=Role.NURSE))
        skill = self.unit.skills.get().pk
        self._save(url("edit-member", self.unit, her), skills=[skill], **{f"valid_until_{skill}": last})

    def pay(self):
        self._save(
            url("pay-rules", self.unit, self.unit.periods.last()),
            period=self.any(["roster", "week", "month"]),
            overtime_past_day=self.rng.randint(4, 7),
            by_clock=self.any(["True", "False"]),
        )

    def newcomer(self):
        self._save(
            url("new-member", self.unit),
            name=f"New {self.rng.random()}",
            contract=self.any(self.unit.contracts.all()).pk,
        )

    def staff_list(self):
        rows = [["Name", "Hours"], ["Ana", self.any([16, 24, 40])], [f"Listed {self.any('ABCD')}", 32]]
        Import(self.client, "staff", self.unit, rows).apply()

    def contract_size(self):
        self._save(
            url("edit-contract", self.unit, self.any(self.unit.contracts.all())),
            hours=self.rng.randint(8, 48),
        )

    def times(self):
        start = self.rng.randrange(24)
        times = {"start": f"{start:02}:00", "end": f"{(start + self.any([6, 8, 12])) % 24:02}:00"}
        self._save(url("edit-shift", self.unit, self.any(self.unit.shifts.all())), **times)

    def cover(self):
        form = self.client.get(url("cover", self.unit)).context["form"]
        field = self.any(name for name in form.fields if name.endswith("-usually"))
        submit(self.client, url("cover", self.unit), **{field: self.any(["", "1", "2"])})  # which may be out of order

    def new_rule(self):
        self._save(url("new-rule", self.unit, "run"), figure=self.rng.randint(1, 3))

    def rule(self):
        for row in self.rng.sample(rules := list(self.unit.rules.all()), min(1, len(rules))):
            step = self.any(["on", "off", "up", "down", "delete", "severity"])
            if step == "delete":
                self.client.post(url("delete-rule", self.unit, row))
            elif step == "severity":
                self._save(url("edit-rule", self.unit, row), severity=self.any(["must", "goal"]))
            else:
                self.client.post(url("adjust-rule", self.unit, row), {"change": step})

    def scenario(self):
        period = self.unit.periods.last()
        self.client.post(url("scenarios", self.unit, period), {"name": "Try"})
        copy = period.scenarios.get()
        inside = Changer(self.rng, self.client, copy)
        for change in (inside.terms, inside.newcomer, inside.rule):
            change()
        address = url("adopt-scenario", self.unit, period, copy.scenario)
        self.client.post(address, {"fingerprint": self.client.get(address).context["preview"].fingerprint})
        assert not period.scenarios.exists()

    def _save(self, address, **fields):
        assert submit(self.client, address, **fields).redirect_chain

    def _change_someone(self, **fields):
        someone = self.any(self.unit.memberships.filter(role=Role.NURSE))
        self._save(url("edit-member", self.unit, someone), **fields)


CHANGES = [name for name in vars(Changer) if not name.startswith("_") and name != "any"]


def as_it_stands(period):
    draft = judged(period)
    published = Published(period.versions.last())
    return {
        "draft": draft.cells,
        "duties": [published.duties(member) for member in published.members],
        "is published": published.matches(draft.ward, draft.entries),
        "breaches": [each.message for each in draft.score.violations],
        "goals": [(goal.rule, goal.priority, goal.cost) for goal in draft.score.goals],
        "due": {key: load.minutes_due for key, load in draft.judged.loads.items()},
        "hours": hours_of(period),
        "published hours": planned_hours_csv(published_edition(draft.period.versions.last())),
    }


@pytest.mark.parametrize("seed", range(4))
def test_any_sequence_of_changes_with_the_usual_dates(seed, clock):
    rng = random.Random(seed)
    period = first_week(*RULES, days=10)  # so that a week lies across its end
    admin = join(period.unit, Role.ADMIN)
    changer = Changer(rng, admin, period.unit)
    changer.pay()  # a unit's first pay rules hold from the beginning
    published = []
    for month in range(2):
        staff = period.unit.memberships.on_roster(period.start, period.end)
        cells = [
            {"nurse": her.pk, "date": str(day), "shift": rng.choice(["D", "E", None])}
            for her in staff
            for day in period.dates
        ]
        command(admin, period, changes=cells)
        publish(admin, period, override="on", reason="At random")
        published.append(period)
        period = following(period)
        before = list(map(as_it_stands, published))
        for step, change in enumerate(rng.sample(CHANGES, len(CHANGES))):
            travel(clock, at(10 * month) + timedelta(days=step * rng.random() / 2), admin)
            getattr(changer, change)()
            assert list(map(as_it_stands, published)) == before, change
    assert period.unit.audit_trail.exclude(holds_from=None).count() > 10
