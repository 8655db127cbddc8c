"""All that the season knows of one fish."""

from typing import Any

from django.db.models import Q, QuerySet

from weirlog.desk.lookup import records_by_id
from weirlog.desk.tables.layout import laid_out
from weirlog.records.definitions import FORMS
from weirlog.records.filters import spelt_like
from weirlog.records.handlings import story_of
from weirlog.records.reading import Stored, live_records, stored_records
from weirlog.web.record_text import Wording

_MOST_LINES = 100


def fish_story(wording: Wording, fish: Stored) -> dict[str, Any]:
    """The context of `desk/story.html`. `ids` are the records whose flags concern this fish."""
    season = wording.season
    story = story_of(season, fish.id)
    ids = [each["id"] for each in story.handlings[:_MOST_LINES]] if story else [fish.id]
    found = records_by_id(season, fish.form, ids)
    handlings = [found[each] for each in ids]
    radio_tags = list(
        stored_records(FORMS["radio_tag"], live_records(season, "radio_tag").filter(fish__in=ids))
    )
    places = Q(pk__in=[])
    for each in handlings:
        if each.values["scale_card"] and each.values["scale_number"]:
            places |= Q(scale_card=each.values["scale_card"], scale_number=each.values["scale_number"])
    scales = list(stored_records(FORMS["scale_age"], live_records(season, "scale_age").filter(places)))
    heard = [detection for tag in radio_tags for detection in _detections(wording, tag)]
    parts = {"Handlings": handlings, "Radio tag": radio_tags, "Detections": heard, "Scale readings": scales}
    return {
        "ids": [*ids, *(each.id for each in (*radio_tags, *scales))],
        "parts": [
            (title, laid_out(wording, records[0].form, records))
            for title, records in parts.items()
            if records
        ],
        "is_shared": bool(story and any(len(taggings) > 1 for taggings in story.taggings.values())),
    }


def _detections(wording: Wording, tag: Stored) -> list[Stored]:
    """From its deployment until it was recovered, or went into another fish."""
    values, season = tag.values, wording.season

    def of_this_tag(form: str) -> QuerySet[Any]:
        same = (spelt_like(season, FORMS[form], name, values[name]) for name in ("frequency", "code"))
        return live_records(season, form).filter(*same)

    heard = of_this_tag("detection").filter(date__gte=values["date"])
    if values["recovered_on"]:
        heard = heard.filter(date__lte=values["recovered_on"])
    if reuse := of_this_tag("radio_tag").filter(date__gt=values["date"]).first():
        heard = heard.filter(date__lt=reuse.date)
    return list(stored_records(FORMS["detection"], heard.reverse()[:_MOST_LINES]))[::-1]
