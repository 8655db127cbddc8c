"""Whether the handlings of each tag could be those of one fish."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Count, Q

from weirlog.projects.models import Season
from weirlog.records.checks.finding import Finding, on
from weirlog.records.checks.marks import Schedule
from weirlog.records.definitions import FORMS
from weirlog.records.handlings import Handling, Story, stories_of
from weirlog.records.reading import all_records, live_records

# Two people measuring one live fish seldom differ by more.
REMEASURE_TOLERANCE = 0.1
_FEW_UNKNOWN_TAGS = 10
_SEXES = FORMS["fish"].by_name["sex"].choices


def findings(season: Season) -> Iterator[Finding]:
    fish = live_records(season, "fish").order_by()
    tagged = all_records(season, "fish").filter(tag__isnull=False).order_by()
    repeated = tagged.values("tag").annotate(lines=Count("*")).filter(lines__gt=1).values("tag")
    recoveries = live_records(season, "capture_event").filter(stage="recovery").order_by()
    # Most tags are given once and never seen again, and so need not be read.
    seen_again = (
        Q(tag__in=repeated)
        | Q(new_tag__isnull=False)
        | Q(tag__in=fish.filter(new_tag__isnull=False).values("new_tag"))
        | Q(tag__isnull=False) & (Q(recaptured=True) | Q(recaptured=None, capture_event__in=recoveries))
    )
    stories = stories_of(season, fish.filter(seen_again))
    schedule = Schedule(season)
    # Where a file does not say which fish are recaptures, many unknown tags mean that event 2 gave tags too.
    unsaid = [(h, story) for story in stories for h in story.sightings if h.recaptured is None]
    unknown = [h for h, story in unsaid if h.tag not in story.taggings]
    given = {h.id for h in unknown} if len(unknown) > max(_FEW_UNKNOWN_TAGS, len(unsaid) / 2) else set()
    unclear = list(_lacking_colour(stories))
    yield from unclear
    # Nothing can be said to differ until it is known which fish came back.
    unclear_ids = {finding.record_ids[0] for finding in unclear}
    for story in stories:
        for finding in story_findings(story, schedule):
            excused = finding.check == "unknown_tag" and finding.record_ids[0] in given
            if not excused and unclear_ids.isdisjoint(finding.record_ids):
                yield finding


def _lacking_colour(stories: list[Story]) -> Iterator[Finding]:
    """Lines with no colour, of a number that was used in more than one."""
    handlings = [handling for story in stories for handling in story.handlings]
    colours = defaultdict(set)
    for handling in handlings:
        for tag, colour in handling.tags:
            if colour:
                colours[tag].add(colour)
    for handling in handlings:
        for tag, colour in handling.tags:
            if not colour and len(used := sorted(colours[tag])) > 1:
                message = (
                    f"Tag {tag} has no colour on {on(handling.date)}, but is in use in {' and '.join(used)}."
                )
                yield _finding("tag_colour", message, tag, handling)


def story_findings(story: Story, schedule: Schedule) -> Iterator[Finding]:
    duplicated = {tag: taggings for tag, taggings in story.taggings.items() if len(taggings) > 1}
    for tag, taggings in duplicated.items():
        days = list(dict.fromkeys(on(tagging.date) for tagging in taggings))
        when = f"{', '.join(days[:4])}{' and other days' if len(days) > 4 else ''}"
        message = f"Tag {tag} was given to {len(taggings):,} fish, on {when}."
        yield _finding("duplicate_tag", message, tag, *reversed(taggings))
    for seen in story.sightings:
        taggings = story.taggings.get(seen.tag or "", [])
        if not taggings:
            message = f"Tag {seen.tag} was recaptured on {on(seen.date)}, but no fish was given it."
            yield _finding("unknown_tag", message, seen.tag, seen)
        elif (seen.end_date or seen.date) < taggings[0].date:
            message = (
                f"Tag {seen.tag} was recaptured on {on(seen.date)}, but given on {on(taggings[0].date)}."
            )
            yield _finding("recapture_before_tagging", message, seen.tag, seen, taggings[0])
        elif not duplicated:
            # With a duplicate there is no telling which fish came back, so nothing can be said to differ.
            yield from _against_earlier(seen, story.handlings[: story.handlings.index(seen)])
            yield from _against_punch(seen, taggings[0], schedule)


def _against_earlier(seen: Handling, earlier: list[Handling]) -> Iterator[Finding]:
    def differs(name: str, then: Handling, was: object, now: object) -> Finding:
        message = f"Tag {seen.tag} was {was} on {on(then.date)}, and {now} on {on(seen.date)}."
        return _finding(f"changed_{name}", message, (was, now), seen, then)

    death = next((each for each in earlier if each.fate != "released"), None)
    if death and (death.date < seen.date or seen.fate != "released"):
        message = (
            f"Tag {seen.tag} was seen on {on(seen.date)}, but its fate on {on(death.date)} was {death.fate}."
        )
        yield _finding("recapture_after_death", message, death.fate, seen, death)
    if earlier and earlier[0].species != seen.species:
        yield differs("species", earlier[0], earlier[0].species, seen.species)
    sexed = next((each for each in earlier if each.sex), None)
    if sexed and sexed.sex and seen.sex and sexed.sex != seen.sex:
        yield differs("sex", sexed, _SEXES[sexed.sex].lower(), _SEXES[seen.sex].lower())
    measured = next((each for each in earlier if each.length and _measured_alike(each, seen)), None)
    if (
        measured
        and measured.length
        and seen.length
        and abs(seen.length / measured.length - 1) > REMEASURE_TOLERANCE
    ):
        yield differs("length", measured, f"{measured.length:g} mm", f"{seen.length:g} mm")


def _measured_alike(one: Handling, other: Handling) -> bool:
    return one.length_type == other.length_type or not (one.length_type and other.length_type)


def _against_punch(seen: Handling, tagging: Handling, schedule: Schedule) -> Iterator[Finding]:
    if tagging.recaptured or not seen.marks_seen:
        return
    scheduled = schedule.marks_on(tagging.date) if tagging.weir_day else []
    expected = [tagging.mark_given] if tagging.mark_given else scheduled
    if expected and not set(expected) & set(seen.marks_seen):
        message = (
            f"Tag {seen.tag} went with the mark {' or '.join(expected)} on {on(tagging.date)}, "
            f"but was seen with {', '.join(seen.marks_seen)} on {on(seen.date)}."
        )
        yield _finding("punch_tag", message, (expected, seen.marks_seen), seen, tagging)


def _finding(check: str, message: str, facts: object, *handlings: Handling) -> Finding:
    """The first handling is the one most likely to be wrong."""
    return Finding(check, message, handlings[0].date, "fish", [each.id for each in handlings], facts)
