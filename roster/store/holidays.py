"""Public holidays, by country and region."""

import unicodedata
from collections import defaultdict
from datetime import date
from functools import cache
from typing import NamedTuple

from holidays import country_holidays
from holidays.registry import COUNTRIES

from roster.models.units import HolidayDays, Unit
from scheduler import words

# Here every region has holidays that the whole country's list lacks.
REGIONAL = ("AU", "CA", "CH", "DE", "ES", "GB", "MY")


class PublicHoliday(NamedTuple):
    date: date
    name: str  # the same each year, and for the day that stands in for it
    label: str  # such as 'Christmas Day (observed)'


@cache
def countries(language: str) -> list[tuple[str, str]]:
    names = words.locale_of(language).territories
    named = ((code, names.get(code, name)) for name, code, *_ in COUNTRIES.values())
    return sorted(named, key=lambda country: unicodedata.normalize("NFD", country[1]))


@cache
def regions(country: str) -> list[tuple[str, str]]:
    if country not in dict(countries(words.ENGLISH)):
        return []
    aliases = country_holidays(country).get_subdivision_aliases()
    named = ((code, max(names, key=len, default=code)) for code, names in aliases.items())
    return sorted(named, key=lambda region: region[1])


def lacks_region(country: str, region: str) -> bool:
    return country in REGIONAL and not region


def holidays_of(unit: Unit, first: date, last: date) -> dict[date, str]:
    """Its country's and its own, in order."""
    own = dict(unit.holidays.filter(date__range=(first, last)).values_list("date", "name"))
    return dict(sorted((public_holidays_kept(unit, first, last) | own).items()))


def public_holidays_kept(unit: Unit, first: date, last: date) -> dict[date, str]:
    names: dict[date, list[str]] = defaultdict(list)
    for holiday in public_holidays(unit, first, last):
        if holiday.name not in unit.removed_holidays:
            names[holiday.date].append(holiday.label)
    return {when: "; ".join(labels)[:100] for when, labels in names.items()}


def public_holidays(unit: Unit, first: date, last: date) -> list[PublicHoliday]:
    """On the days that the unit keeps them, with those that it has removed."""
    if not unit.holiday_country:
        return []
    found = []
    for year in range(first.year, last.year + 1):
        labels = _labels(unit.holiday_country, unit.holiday_region, year, unit.language)
        for holiday in _public(unit.holiday_country, unit.holiday_region, year)[unit.holiday_days]:
            if holiday.date.year == year and first <= holiday.date <= last:
                found.append(holiday._replace(label=labels.get(holiday.date, holiday.label)))
    return found


@cache
def _labels(country: str, region: str, year: int, language: str) -> dict[date, str]:
    """Those that are known in that language. Two holidays on one day cannot be told apart, and stay English."""
    if language not in country_holidays(country).supported_languages:
        return {}
    found = country_holidays(country, subdiv=region or None, years=year, language=language)
    return {when: found[when] for when in found if len(found.get_list(when)) == 1}


@cache
def _public(country: str, region: str, year: int) -> dict[str, list[PublicHoliday]]:
    """For each choice of days. It takes in the years either side, as New Year's Day can be observed in December."""
    actual = _listed(country, region, year, observed=False)
    both = []
    moved: set[PublicHoliday] = set()
    for holiday in _listed(country, region, year, observed=True):
        original = None if holiday in actual else _stood_in_for(holiday, [each for each in actual if each not in moved])
        if original:
            moved.add(original)
        both.append(holiday._replace(name=(original or holiday).name))

    return {
        HolidayDays.ACTUAL: actual,
        HolidayDays.OBSERVED: [holiday for holiday in both if holiday not in moved],
        HolidayDays.BOTH: both,
    }


def _listed(country: str, region: str, year: int, *, observed: bool) -> list[PublicHoliday]:
    years = range(year - 1, year + 2)
    found = country_holidays(country, subdiv=region or None, years=years, observed=observed, language="en_US")
    return [PublicHoliday(when, name, name) for when in sorted(found) for name in found.get_list(when)]


def _stood_in_for(extra: PublicHoliday, actual: list[PublicHoliday]) -> PublicHoliday | None:
    """The nearest holiday whose name it has. Some have none, as in Japan, and follow a holiday at the weekend."""
    near = [each for each in actual if abs((each.date - extra.date).days) <= 7]
    named = [each for each in near if each.name in extra.label]
    just_before = [each for each in near if 0 < (extra.date - each.date).days <= 3]
    candidates = named or [each for each in just_before if each.date.weekday() >= 5]
    return min(candidates, key=lambda each: (each.date.weekday() < 5, abs(each.date - extra.date)), default=None)
