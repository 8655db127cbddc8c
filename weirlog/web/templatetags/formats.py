"""Filters that every template has."""

import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.timesince import timesince

from weirlog.reports import formats

register = template.Library()


@register.filter
def number(value: Any, decimals: int = 0) -> str:
    return formats.number(None if value == "" else value, decimals)


@register.filter
def percent(share: Any, decimals: int = 0) -> str:
    return formats.percent(None if share == "" else share, decimals)


@register.filter
def day(date: Any) -> str:
    return formats.day(date)


@register.filter
def full_date(date: Any) -> str:
    return formats.day(date, year=True)


@register.filter
def local_time(moment: datetime.datetime, project: Any) -> str:
    """A moment in the project's time zone."""
    return formats.moment(moment, project)


@register.filter
def ago(moment: datetime.datetime | None) -> str:
    if moment is None:
        return "never"
    if moment - timezone.now() > datetime.timedelta(minutes=1):
        return "before the clock was set back"
    if timezone.now() - moment < datetime.timedelta(minutes=1):
        return "just now"
    return f"{timesince(moment, depth=1)} ago"
