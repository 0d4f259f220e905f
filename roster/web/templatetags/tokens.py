import secrets

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from roster.web.transactions import ONCE_FIELD

register = template.Library()


@register.simple_tag(takes_context=True)
def form_tokens(context: template.Context) -> SafeString:
    """Every form that posts has these: one against CSRF, and one by which a second click is known."""
    hidden = '<input type="hidden" name="csrfmiddlewaretoken" value="{}"><input type="hidden" name="{}" value="{}">'
    return format_html(hidden, context["csrf_token"], ONCE_FIELD, secrets.token_hex(32))
