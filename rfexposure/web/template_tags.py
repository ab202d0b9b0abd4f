"""Tags and filters that every template has."""

from django import template
from django.template.context import Context
from django.utils.html import format_html
from django.utils.safestring import SafeString

from rfexposure.calculation.output import display

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: Context, address: str, label: str) -> SafeString:
    path = context["request"].path
    here = path == address or (address != "/" and path.startswith(address))
    return format_html('<a href="{}" aria-current="{}">{}</a>', address, "page" if here else "false", label)


@register.filter
def verdict_badge(verdict: str) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', verdict, display.verdict(verdict))


for _formatter in (
    display.band,
    display.choice,
    display.comparison,
    display.distance,
    display.frequency,
    display.margin,
    display.max_gain,
    display.method_title,
    display.place,
    display.plain,
    display.ratio,
    display.step,
):
    register.filter(_formatter)
