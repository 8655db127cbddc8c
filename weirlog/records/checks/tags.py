"""Whether the handlings of each tag could be those of one fish."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Q, QuerySet

from weirlog.projects.models import Season
from weirlog.records.checks.finding import Finding, on
from weirlog.records.checks.marks import Schedule
from weirlog.records.definitions import FORMS
from weirlog.records.handlings import stories_of
from weirlog.records.reading import all_records, live_records
from weirlog.records.selections import GIVEN_ITS_TAG
from weirlog.rules.linking import TAG_FIELDS, Line, Story, colour_of, tag_read, was_handled_before
from weirlog.rules.tags import tag_key

# Two people measuring one live fish seldom differ by more.
REMEASURE_TOLERANCE = 0.1
_FEW_UNKNOWN_TAGS = 10
_TAGS_A_QUERY = 5000
_SEXES = FORMS["fish"].by_name["sex"].choices


def findings(season: Season) -> Iterator[Finding]:
    stories = stories_of(season, _seen_again(season))
    schedule = Schedule(season)
    # Where a file does not say which fish are recaptures, many unknown tags mean that event 2 gave tags too.
    unsaid = [(h, story) for story in stories for h in story.sightings if h["recaptured"] is None]
    unknown = [h for h, story in unsaid if tag_key(tag_read(h)) not in story.taggings]
    given = {h["id"] for h in unknown} if len(unknown) > max(_FEW_UNKNOWN_TAGS, len(unsaid) / 2) else set()
    unclear = list(_lacking_colour(stories))
    yield from unclear
    # Nothing can be said to differ until it is known which fish came back.
    unclear_ids = {finding.record_ids[0] for finding in unclear}
    for story in stories:
        for finding in story_findings(story, schedule):
            excused = finding.check == "unknown_tag" and finding.record_ids[0] in given
            if not excused and unclear_ids.isdisjoint(finding.record_ids):
                yield finding


def _seen_again(season: Season) -> QuerySet[Any]:
    """Most tags are given once and never seen again, and so need not be read whole."""
    fish = live_records(season, "fish").order_by()
    tagged = all_records(season, "fish").filter(tag__isnull=False).order_by()
    has_another = Q(new_tag__isnull=False) | Q(second_tag__isnull=False)
    retagged = fish.filter(has_another)
    repeated = tagged.values("tag").annotate(lines=Count("*")).filter(lines__gt=1).values("tag")
    written = {
        *tagged.values_list("tag", flat=True),
        *(tag for tags in retagged.values_list(*TAG_FIELDS) for tag in tags if tag),
    }
    spellings = Counter(keys := list(map(tag_key, written)))
    respelled = [tag for tag, key in zip(written, keys, strict=True) if spellings[key] > 1]
    if len(respelled) > _TAGS_A_QUERY:
        return fish.filter(Q(tag__isnull=False) | has_another)
    return fish.filter(
        Q(tag__in=repeated)
        | Q(tag__in=respelled)
        | Q(tag__in=retagged.values("new_tag"))
        | Q(tag__in=retagged.values("second_tag"))
        | has_another
        | Q(tag__isnull=False) & ~GIVEN_ITS_TAG
    )


def _lacking_colour(stories: list[Story]) -> Iterator[Finding]:
    """Lines with no colour, of a number that was used in more than one."""
    colours: dict[str, set[str]] = defaultdict(set)
    for tag, colour in (pair for story in stories for line in story.handlings for pair in _tags(line)):
        colours[tag_key(tag)] |= {colour} - {None}
    for line in (line for story in stories for line in story.lacking_colour):
        for tag, colour in _tags(line):
            if not colour and len(used := sorted(colours[tag_key(tag)])) > 1:
                message = (
                    f"Tag {tag} has no colour on {on(line['date'])}, but is in use in {' and '.join(used)}."
                )
                yield _finding("tag_colour", message, tag, line)


def _tags(line: Line) -> list[tuple[str, Any]]:
    return [(line[name], colour_of(line, name)) for name in TAG_FIELDS if line[name]]


def story_findings(story: Story, schedule: Schedule) -> Iterator[Finding]:
    duplicated = {key: taggings for key, taggings in story.taggings.items() if len(taggings) > 1}
    for key, taggings in duplicated.items():
        tag = next(each for each, _ in _tags(taggings[0]) if tag_key(each) == key)
        days = list(dict.fromkeys(on(tagging["date"]) for tagging in taggings))
        when = f"{', '.join(days[:4])}{' and other days' if len(days) > 4 else ''}"
        message = f"Tag {tag} was given to {len(taggings):,} fish, on {when}."
        yield _finding("duplicate_tag", message, tag, *reversed(taggings))
    for seen in story.sightings:
        tag = tag_read(seen) or ""
        taggings = story.taggings.get(tag_key(tag), [])
        if not taggings:
            message = f"Tag {tag} was recaptured on {on(seen['date'])}, but no fish was given it."
            yield _finding("unknown_tag", message, tag, seen)
        elif _is_before(seen["end_date"] or seen["date"], taggings[0]["date"]):
            given = on(taggings[0]["date"])
            message = f"Tag {tag} was recaptured on {on(seen['date'])}, but given on {given}."
            yield _finding("recapture_before_tagging", message, tag, seen, taggings[0])
        elif not duplicated:
            # With a duplicate there is no telling which fish came back, so nothing can be said to differ.
            yield from _against_earlier(seen, story.handlings[: story.handlings.index(seen)])
            yield from _against_punch(seen, taggings[0], schedule)


def _is_before(date: str | None, other: str | None) -> bool:
    return date is not None and other is not None and date < other


def _against_earlier(seen: Line, earlier: list[Line]) -> Iterator[Finding]:
    def differs(name: str, then: Line, was: object, now: object) -> Finding:
        message = f"Tag {tag_read(seen)} was {was} on {on(then['date'])}, and {now} on {on(seen['date'])}."
        return _finding(f"changed_{name}", message, (was, now), seen, then)

    death = next((each for each in earlier if each["fate"] != "released"), None)
    if death and (_is_before(death["date"], seen["date"]) or seen["fate"] != "released"):
        fate = f"its fate on {on(death['date'])} was {death['fate']}"
        message = f"Tag {tag_read(seen)} was seen on {on(seen['date'])}, but {fate}."
        yield _finding("recapture_after_death", message, death["fate"], seen, death)
    if earlier and earlier[0]["species"] != seen["species"]:
        yield differs("species", earlier[0], earlier[0]["species"], seen["species"])
    sexed = next((each for each in earlier if each["sex"]), None)
    if sexed and sexed["sex"] and seen["sex"] and sexed["sex"] != seen["sex"]:
        yield differs("sex", sexed, _SEXES[sexed["sex"]].lower(), _SEXES[seen["sex"]].lower())
    measured = next((each for each in earlier if each["length"] and _measured_alike(each, seen)), None)
    if (
        measured
        and measured["length"]
        and seen["length"]
        and abs(seen["length"] / measured["length"] - 1) > REMEASURE_TOLERANCE
    ):
        yield differs("length", measured, f"{measured['length']:g} mm", f"{seen['length']:g} mm")


def _measured_alike(one: Line, other: Line) -> bool:
    return one["length_type"] == other["length_type"] or not (one["length_type"] and other["length_type"])


def _against_punch(seen: Line, tagging: Line, schedule: Schedule) -> Iterator[Finding]:
    if was_handled_before(tagging) or not seen["marks_seen"]:
        return
    scheduled = schedule.marks_on(tagging["date"]) if tagging["weir_day"] else []
    expected = [tagging["mark_given"]] if tagging["mark_given"] else scheduled
    if expected and not set(expected) & set(seen["marks_seen"]):
        message = (
            f"Tag {tag_read(seen)} went with the mark {' or '.join(expected)} on {on(tagging['date'])}, "
            f"but was seen with {', '.join(seen['marks_seen'])} on {on(seen['date'])}."
        )
        yield _finding("punch_tag", message, (expected, seen["marks_seen"]), seen, tagging)


def _finding(check: str, message: str, facts: object, *handlings: Line) -> Finding:
    """The first handling is the one most likely to be wrong."""
    return Finding(check, message, handlings[0]["date"], "fish", [each["id"] for each in handlings], facts)
