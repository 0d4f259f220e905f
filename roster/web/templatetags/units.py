from typing import Any

from django import template

from roster.store.access import Access
from roster.web.checklist import checklist

register = template.Library()

NURSE_TABS = {
    "unit": "Roster",
    "wishes": "Wishes",
    "leave": "Leave",
    "swaps": "Swaps",
    "ledger": "Share",
    "rules": "Rules",
}
SCENARIO_TABS = {"unit": "Roster", "cover": "Cover", "staff": "Staff", "leave": "Leave", "rules": "Rules"}
HEAD_TABS = {
    "unit": "Roster",
    "wishes": "Wishes",
    "leave": "Leave",
    "swaps": "Swaps",
    "what-if": "What if",
    "ledger": "Fairness",
    "periods": "Periods",
    "staff": "Staff",
    "cover": "Cover",
    "rules": "Rules",
    "shifts": "Shifts",
    "setup": "Set-up",
}


@register.inclusion_tag("units/tabs.html")
def unit_tabs(access: Access, current: str) -> dict[str, Any]:
    tabs = SCENARIO_TABS if access.is_scenario else HEAD_TABS if access.is_head else NURSE_TABS
    return {"unit": access.unit, "tabs": tabs, "current": current}


@register.inclusion_tag("units/guide.html", takes_context=True)
def setup_guide(context: template.RequestContext, access: Access, current: str) -> dict[str, Any]:
    """The steps to a unit's first roster, for as long as it lacks one of them and has no roster."""
    if not access.is_head or access.is_scenario or access.unit.periods.filter(revision__gt=0).exists():
        return {}
    steps = checklist(access)
    following = next((step for step in steps if not step.is_done), None)
    return {"steps": steps, "next": following, "current": current, "here": context.request.path}
