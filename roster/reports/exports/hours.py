"""Planned hours for payroll, as CSV."""

from datetime import timedelta

from roster.reports.exports.edition import Edition, published_edition
from roster.reports.exports.pay import pay_rules
from roster.store.duties import latest_versions
from scheduler.formats.roster_csv import format_csv
from scheduler.parts.fields import plain
from scheduler.payroll import KINDS, LONGEST_PAY_PERIOD, planned_hours
from scheduler.words import english

HEADER = [
    "nurse",
    "staff_number",
    "pay_period_start",
    "pay_period_end",
    "days_rostered",
    *(f"planned_{kind}_hours" for kind in KINDS),
    "roster",
]


def planned_hours_csv(edition: Edition) -> str:
    """A pay period's days outside this roster come from the published rosters around it."""
    period = edition.period
    reach = timedelta(days=LONGEST_PAY_PERIOD + 7)
    versions = latest_versions(period.start - reach, period.end + reach).filter(period__unit=period.unit)
    around = [published_edition(version) for version in versions.exclude(period=period)]
    ward = edition.ward.model_copy(update={"pay": pay_rules(period.unit, period.start)})
    names = {key: name for each in (*around, edition) for key, name in each.ward.names.items()}
    numbers = dict(period.unit.memberships.values_list("pk", "staff_number"))
    rows = (
        [
            names[hours.nurse],
            numbers.get(int(hours.nurse), ""),
            hours.first,
            hours.last,
            hours.days_rostered,
            *(plain(round(hours.minutes[kind] / 60, 2)) for kind in KINDS),
            english(edition.label),
        ]
        for hours in planned_hours(ward, edition.grid.roster, ((each.ward, each.grid.roster) for each in around))
    )
    return format_csv([HEADER, *rows])
