from typing import Any

from django import template

from roster.models.accounts import User
from roster.models.publishing import Version
from roster.models.rosters import Period
from roster.models.units import Membership, Role
from roster.store.access import Access
from roster.web.checklist import checklist
from roster.web.help_links import help_address
from roster.web.period_switch import Switch, switch_for
from roster.web.tabs import tabs_for

register = template.Library()


@register.inclusion_tag("units/tabs.html", takes_context=True)
def unit_tabs(context: template.RequestContext, access: Access, current: str) -> dict[str, Any]:
    return {"unit": access.unit, "tabs": tabs_for(access, current), "switch": _switch(context, access)}


def _switch(context: template.RequestContext, access: Access) -> Switch | None:
    """A page has a period if its address names one, or its view does."""
    match = context.request.resolver_match
    period = context.get("period")
    if match is None:
        return None

    period_id = period.pk if isinstance(period, Period) else match.kwargs.get("period_id")
    if period_id is None:
        return None
    sheet_of = context["sheet"].member if match.url_name == "sheet" else None
    return switch_for(access, period_id, match.url_name or "", sheet_of)


@register.simple_tag
def oversees_a_unit(user: User, access: Access | None) -> bool:
    """Whether Today has anything for her. The page's own unit may settle that without a query."""
    if user.is_superuser or user.site_role or (access and access.is_head):
        return True
    led = Membership.objects.filter(person__user=user, role__gte=Role.HEAD).select_related("unit")
    return any(not member.is_away for member in led)


@register.inclusion_tag("units/guide.html", takes_context=True)
def setup_guide(context: template.RequestContext, access: Access, current: str) -> dict[str, Any]:
    """The steps to a unit's first roster, until one is published."""
    if not access.is_head or access.is_scenario or Version.objects.filter(period__unit=access.unit).exists():
        return {}
    steps = checklist(access)
    ahead = [step for step in steps if not step.is_done]
    if any(step.route == "unit" and step.is_done for step in steps):  # she has a draft, whatever she left out
        ahead = ahead[-1:]
    following = next((step for step in ahead if not step.is_optional), None)
    if following is None:
        return {}

    has_its_button = current == "unit" and following.route in ("unit", "publish")
    return {
        "steps": steps,
        "next": following,
        "optional": ahead[0] if ahead[0].is_optional and ahead[0].route != current else None,
        "current": current,
        "is_here": has_its_button or following.url == context.request.path,
    }


@register.simple_tag(takes_context=True)
def help_link(context: template.Context) -> str:
    match = getattr(context.get("request"), "resolver_match", None)  # an error's page can have none
    return help_address(match.url_name if match else "", context.get("access"))
