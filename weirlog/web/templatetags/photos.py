"""Photos on a page."""

from typing import Any

from django import template
from django.db.models import Q, QuerySet
from django.urls import reverse

from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.notes import PHOTO_SUBJECTS
from weirlog.records.pictures import whole_pictures
from weirlog.records.reading import Stored, all_records, live_records

register = template.Library()

MOST_SHOWN = 60


@register.inclusion_tag("parts/photos.html")
def photos_of(season: Season, record: Stored) -> dict[str, Any]:
    """A photo's own picture, a fish's photos, or those of a sheet and its fish."""
    name = record.form.name
    if name == "photo":
        return {**_gallery(season, all_records(season, name).filter(id=record.id)), "is_own_page": True}
    if name not in PHOTO_SUBJECTS:
        return {}
    of_it = Q(**{name: record.id})
    if name in FORMS["fish"].parents:
        of_it |= Q(**{f"fish__{name}": record.id})
    return _gallery(season, live_records(season, "photo").filter(of_it))


@register.inclusion_tag("parts/photos.html")
def photos_listed(season: Season, ids: list[str]) -> dict[str, Any]:
    return _gallery(season, all_records(season, "photo").filter(id__in=ids), most=len(ids))


def _gallery(season: Season, found: QuerySet[Any], most: int = MOST_SHOWN) -> dict[str, Any]:
    photos = list(found.reverse()[: most + 1])
    ids = [photo.id for photo in photos]
    arrived = set(whole_pictures(season).filter(photo_id__in=ids).values_list("photo_id", flat=True))
    route = [season.project.slug, season.year]
    shown = [
        (photo, reverse("picture", args=[*route, photo.id]) if photo.id in arrived else "")
        for photo in photos[:most]
    ]
    return {"season": season, "photos": shown, "has_more": len(photos) > most}
