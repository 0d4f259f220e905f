"""What a job's solver is told."""

from typing import Any

from django.utils import timezone

from roster.bridge.snapshots import snapshot_ward
from roster.models.jobs import Job
from scheduler.formats.json_files import PLAN_FILE, WARD_FILE


def input_of(job: Job) -> dict[str, Any]:
    snapshot = job.snapshot
    if snapshot.plan:
        return {"plan": PLAN_FILE.data(snapshot.plan)}
    return {
        "ward": WARD_FILE.data(snapshot_ward(snapshot)),
        "best": job.best,
        "draft": snapshot.draft,
        "wish": snapshot.wish and [snapshot.wish.nurse, snapshot.wish.date.isoformat()],
        "now": timezone.now().isoformat(),
        "told": snapshot.told,
        "cut_off": snapshot.cut_off and snapshot.cut_off.isoformat(),
        "is_afresh": snapshot.is_afresh,
    }
