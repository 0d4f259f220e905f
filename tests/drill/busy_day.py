"""People who work at random, all at once, on two units that share nurses. Each keeps a record of what she did."""

import random
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from itertools import count

from roster.models.units import Role, Unit
from tests.forms import posting_forms, pressed
from tests.roster.conftest import url
from tests.running_site import Ward
from tests.wards import NAMES, OVERLAPPING, make_ward

SHARED = NAMES[:3]
COURSE = {"name": "Course", "start": "06:00", "end": "12:00"}


class Hospital:
    """One unit has two periods, and the other has one that repeats, on the first one's dates."""

    def __init__(self, site):
        ward = Ward(site, make_ward(nurses=len(SHARED), shifts=OVERLAPPING))
        icu = Ward(site, make_ward(name="ICU", nurses=[{"name": "Zed"}], shifts=OVERLAPPING, repeats=True))
        self.nurses = [ward.nurse(name) for name in SHARED]
        for nurse in self.nurses:
            icu.unit.memberships.create(person=nurse.user.person, role=Role.NURSE)
        Unit.objects.filter(pk=icu.unit.pk).update(swaps_need_approval=False)

        start = ward.period.end + timedelta(1)
        second = ward.unit.periods.create(start=start, end=start + timedelta(6))
        self.units = [ward.unit, icu.unit]
        self.periods = [ward.period, second, icu.period]
        self.heads = [(ward.head, self.periods[:2]), (ward.another_head("deputy"), self.periods[:2])]
        self.heads += [(icu.head, [icu.period]), (icu.another_head("deputy"), [icu.period])]
        for head, periods in self.heads[::2]:
            for period in periods:
                head.post(url("start-draft", period.unit, period), revision=0).checked()
                head.post(url("publish", period.unit, period), revision=1).checked()


class Actor:
    def __init__(self, visitor, periods, seed):
        self.visitor, self.periods, self.random = visitor, periods, random.Random(seed)
        self.statuses = []

    def work(self, steps):
        for _ in range(steps):
            self.random.choice(self.deeds)(self.random.choice(self.periods))

    def get(self, address):
        answer = self.visitor.get(address)
        self.statuses.append((answer.status, address))
        return answer.text

    def press(self, address, button, **changes):
        """Once or twice, if the page has such a button. Returns whether it led on to another page."""
        html = self.get(address)
        if not any(each["text"].startswith(button) for form in posting_forms(html) for each in form["buttons"]):
            return False
        target, fields = pressed(html, address, button)
        with ThreadPoolExecutor() as pool:
            clicks = [
                pool.submit(self.visitor.post, target, **fields | changes) for _ in range(self.random.randint(1, 2))
            ]
        self.statuses += [(click.result().status, target) for click in clicks]
        return any(click.result().status == 302 for click in clicks)

    def day_of(self, period):
        """Near its ends, where periods meet."""
        return period.dates[self.random.choice([0, 5, 6])]


class Nurse(Actor):
    @property
    def deeds(self):
        return [self.accept] * 4 + [self.offer, self.offer, self.back_out]

    def accept(self, period):
        self.press(url("swaps", period.unit_id), "Accept")

    def back_out(self, period):
        self.press(url("swaps", period.unit_id), "Call it off")

    def offer(self, period):
        self.press(f"{url('offer-shift', period.unit_id, period)}?date={self.day_of(period)}", "Offer it to")


class HeadNurse(Actor):
    def __init__(self, visitor, periods, seed):
        super().__init__(visitor, periods, seed)
        unit = periods[0].unit
        self.members = list(unit.memberships.filter(person__name__in=SHARED).values_list("pk", flat=True))
        self.shifts = list(unit.shifts.values_list("pk", flat=True))
        self.revisions = dict.fromkeys(periods, 1)
        self.numbers = count()
        self.edits = []  # each with its period, its command and the answer's status
        self.agency_nurses, self.leave, self.open_shifts = [], [], 0

    @property
    def deeds(self):
        often = [self.edit] * 9 + [self.publish, self.post_open_shift, self.approve] * 2
        return [*often, self.settle_swap, self.record_leave, self.add_agency_nurse]

    def unique(self):
        return f"{self.visitor.user.pk}-{next(self.numbers)}"

    def edit(self, period):
        """On the revision that she last saw, and from a new page each time."""
        change = {"nurse": self.random.choice(self.members[:2]), "date": str(self.day_of(period))}
        duties = [{"shift": "D"}, {"shift": "N"}, {"shift": None}, {"shift": None}, {"work": COURSE}]
        change |= self.random.choice([{"note": self.unique()}] * 3 + duties)
        command = {"revision": self.revisions[period], "changes": [change], "page": self.unique().replace("-", "x")}
        address = url("draft", period.unit_id, period)
        answers = [self.visitor.send_json(address, command) for _ in range(self.random.randint(1, 2))]
        self.statuses += [(answer.status, address) for answer in answers]
        self.edits.append((period, command, answers[0].status))
        if self.random.random() < 0.3:  # or else she goes on as if offline
            self.revisions[period] = answers[-1].json()["revision"]

    def publish(self, period):
        self.press(url("publish", period.unit_id, period), "Publish", override="on", reason="A drill")

    def post_open_shift(self, period):
        fields = {"day": self.day_of(period), "shift": self.random.choice(self.shifts)}
        self.open_shifts += self.press(url("open-shift", period.unit_id, period), "Post it", **fields)

    def approve(self, period):
        self.press(url("swaps", period.unit_id), "Approve")

    def settle_swap(self, period):
        self.press(url("period", period.unit_id, period), "Put it in the draft")

    def record_leave(self, period):
        fields = {"member": self.members[2], "first": self.random.choice(period.dates), "reason": self.unique()}
        if self.press(url("leave", period.unit_id), "Record it", **fields):
            self.leave.append(fields["reason"])

    def add_agency_nurse(self, period):
        self.agency_nurses.append(self.unique())
        self.press(url("agency", period.unit_id, period), "Add", name=self.agency_nurses[-1])
