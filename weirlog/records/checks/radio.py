"""Radio tags in two fish at once, and in none."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from weirlog.projects.models import Season
from weirlog.records.checks.finding import Finding, on
from weirlog.records.definitions import Values
from weirlog.records.reading import live_records, rows_of
from weirlog.rules.radio import RadioKey, key_of, radio_names

_TAG = ("id", "date", "frequency", "code")


def findings(season: Season) -> Iterator[Finding]:
    tags = rows_of(live_records(season, "radio_tag"), (*_TAG, "recovered_on", "fate"))
    detections = rows_of(live_records(season, "detection"), _TAG)
    names = radio_names([*tags, *detections])
    deployments = _by_tag(tags, names)
    for tag, uses in deployments.items():
        for earlier, later in pairwise(uses):
            if not _was_free(earlier, later["date"]):
                message = (
                    f"Radio tag {tag} went into a fish on {on(later['date'])}, "
                    f"but was still in the fish tagged on {on(earlier['date'])}."
                )
                yield Finding(
                    "radio_tag_twice", message, later["date"], "radio_tag", [later["id"], earlier["id"]], tag
                )
    for tag, heard in _by_tag(detections, names).items():
        uses = deployments.get(tag, [])
        if early := [each for each in heard if not uses or each["date"] < uses[0]["date"]]:
            known = f"it was not deployed until {on(uses[0]['date'])}" if uses else "no fish carries it"
            message = f"Radio tag {tag} was heard on {on(early[0]['date'])}, but {known}."
            yield Finding(
                "unknown_radio_tag", message, early[0]["date"], "detection", [e["id"] for e in early], tag
            )


def _by_tag(rows: list[Values], names: dict[RadioKey, str]) -> dict[str, list[Values]]:
    groups = defaultdict(list)
    for row in rows:
        groups[names[key_of(row)]].append(row)
    return groups


def _was_free(deployment: Values, date: str) -> bool:
    """A fishery returns its tags, often without the date of the catch."""
    recovered_on = deployment["recovered_on"]
    return recovered_on <= date if recovered_on else deployment["fate"] == "harvested"
