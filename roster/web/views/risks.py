"""Where one sick call leaves no legal replacement."""

from collections import defaultdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from roster.bridge.judged import JudgedDraft
from roster.reports.grid import grid_days
from roster.store.capabilities import Can
from roster.web.access import authorise_period
from scheduler import words
from scheduler.asking import SickCall
from scheduler.words import say


@require_safe
def risks(request: HttpRequest, unit_id: int, period_id: int) -> HttpResponse:
    access, period = authorise_period(request, unit_id, period_id, Can.DRAFT)
    context = {"access": access, "tab": "what-if", "period": period}
    if not period.revision:
        return render(request, "scenarios/risks.html", context)

    draft = JudgedDraft(period)
    ward = draft.ward
    days = grid_days(draft.ward)
    calls: dict[tuple[int, int], list[SickCall]] = defaultdict(list)
    for call in draft.judged.sick_calls():
        calls[call.day, call.shift].append(call)

    marks = {}
    exposed = []
    for (day, shift), theirs in sorted(calls.items()):
        stuck = [call for call in theirs if not call.replacements]
        breaking = [call for call in stuck if call.breaks_a_must]
        names = words.listed((ward.nurses[call.nurse].name for call in breaking or stuck), "or")
        names = say("anyone on it") if len(breaking or stuck) == len(theirs) > 2 else names
        if stuck:
            told = say("If {names} is sick, nobody can legally step in; the musts still hold", names=names)
            if breaking:
                told = say("If {names} is sick, nobody can legally step in, and a must is broken", names=names)
            marks[day, shift] = ("exposed" if breaking else "thin", str(len(breaking or stuck)), told)
            if breaking:
                exposed.append((days[day], ward.shifts[shift], names))
        elif lone := next((call for call in theirs if len(call.replacements) == 1), None):
            only = ward.nurses[lone.replacements[0]].name
            marks[day, shift] = (
                "safe",
                "○",
                say("Only {other} could replace {nurse}", other=only, nurse=ward.nurses[lone.nurse].name),
            )
        else:
            marks[day, shift] = ("safe", "✓", say("Anyone on it can be replaced"))

    rows = [
        (
            shift,
            [(day, *marks.get((number, place), ("", "", say("Nobody is on it")))) for number, day in enumerate(days)],
        )
        for place, shift in enumerate(ward.shifts)
    ]
    more = {"days": days, "rows": rows, "exposed": exposed, "worked": len(calls)}
    return render(request, "scenarios/risks.html", context | more)
