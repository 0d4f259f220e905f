"""The whole site's figures, in Prometheus's format. Any web process gives the same ones."""

import math
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import accumulate

from django.conf import settings
from django.db.models import Count, Min
from django.utils import timezone
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from roster.base import broker, counters
from roster.base.measures import MEASURES, SUM, Measure
from roster.models.jobs import Job
from roster.models.mail import Channel, Letter
from roster.models.site import Site
from roster.models.status import TICKER, Process


class _Site(Collector):
    def collect(self) -> Iterator[Metric]:
        totals = counters.totals()
        for measure in MEASURES:
            yield _histogram(measure, totals) if measure.bounds else _counter(measure, totals)
        yield from _queues()
        yield from _outbox()

        yield GaugeMetricFamily("wardroster_broker_up", "Whether the broker answers.", not broker.fault())
        if settings.BACKUP_FOLDER:
            last = Site.objects.get().backed_up_at
            about = "When the last nightly backup was made."
            yield GaugeMetricFamily("wardroster_backup_timestamp_seconds", about, last.timestamp() if last else 0)


def metrics_text() -> bytes:
    return generate_latest(_Site())


def _counter(measure: Measure, totals: dict[str, float]) -> Metric:
    metric = CounterMetricFamily(measure.name, measure.about, labels=measure.labels)
    for labels, parts in measure.found_in(totals).items():
        metric.add_metric(labels, parts[math.inf])
    return metric


def _histogram(measure: Measure, totals: dict[str, float]) -> Metric:
    metric = HistogramMetricFamily(measure.name, measure.about, labels=measure.labels)
    bounds = (*measure.bounds, math.inf)
    for labels, parts in measure.found_in(totals).items():
        counts = accumulate(parts.get(bound, 0) for bound in bounds)
        metric.add_metric(labels, list(zip(map(floatToGoString, bounds), counts, strict=True)), parts.get(SUM, 0))
    return metric


def _queues() -> Iterator[Metric]:
    jobs = GaugeMetricFamily("wardroster_jobs", "Jobs that wait or run.", labels=["queue", "state"])
    wait = GaugeMetricFamily("wardroster_queue_wait_seconds", "How long the first job has waited.", labels=["queue"])
    for queue in broker.QUEUES:
        for state in Job.ACTIVE:
            jobs.add_metric([queue, state], Job.objects.in_queue(queue).filter(state=state).count())
        queued = Job.objects.in_queue(queue).filter(state=Job.State.QUEUED)
        wait.add_metric([queue], _seconds_since(queued.aggregate(since=Min("queued_at"))["since"]))

    processes = GaugeMetricFamily("wardroster_processes", "Workers and tickers that are alive.", labels=["role"])
    alive = Counter(Process.objects.alive().values_list("role", flat=True))
    for role in (*broker.QUEUES, TICKER):
        processes.add_metric([role], alive[role])
    yield from (jobs, wait, processes)


def _outbox() -> Iterator[Metric]:
    letters = GaugeMetricFamily("wardroster_letters", "Letters that have not gone.", labels=["channel", "state"])
    about = "How long the oldest letter that is due, or has failed, has waited."
    wait = GaugeMetricFamily("wardroster_letter_wait_seconds", about, labels=["channel"])

    waiting = Letter.objects.waiting()
    for state, rows in (("waiting", waiting), ("given_up", Letter.objects.exclude(failed_at=None))):
        counts = dict(rows.values_list("channel").annotate(Count("pk")))
        for channel in Channel.values:
            letters.add_metric([channel, state], counts.get(channel, 0))

    due = waiting.exclude(attempts=0, next_try_at__gt=timezone.now())
    oldest = dict(due.values_list("channel").annotate(Min("created_at")))
    for channel in Channel.values:
        wait.add_metric([channel], _seconds_since(oldest.get(channel)))
    yield from (letters, wait)


def _seconds_since(moment: datetime | None) -> float:
    return (timezone.now() - moment).total_seconds() if moment else 0
