"""What looks wrong with lines that are stored, to be shown beside them while the paper is at hand."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Q

from weirlog.projects.models import Season
from weirlog.records.checks.lengths import odd_for_species
from weirlog.records.checks.marks import Schedule
from weirlog.records.checks.tags import story_findings
from weirlog.records.definitions import Form
from weirlog.records.handlings import stories_of
from weirlog.records.models import Flag
from weirlog.records.reading import Stored, live_records
from weirlog.records.selections import spellings_in

Warnings = defaultdict[str, list[str]]


def fresh_warnings(season: Season, lines: Sequence[Stored]) -> Warnings:
    """By line, from the checks that are quick enough to run at once. The rest follow under Review."""
    fish = [line for line in lines if line.form.name == "fish"]
    if not fish:
        return defaultdict(list)
    live, schedule = live_records(season, "fish"), Schedule(season)
    findings = list(odd_for_species(season, live.filter(id__in=[line.id for line in fish])))
    tags = {tag for line in fish for name in ("tag", "new_tag") if (tag := line.values[name])}
    if spellings := spellings_in(live, tags):
        for story in stories_of(season, live.filter(Q(tag__in=spellings) | Q(new_tag__in=spellings))):
            findings += story_findings(story, schedule)
    return _by_line((finding.message, finding.record_ids) for finding in findings)


def open_flags(season: Season, form: Form) -> Warnings:
    flags = season.flags.filter(state=Flag.State.OPEN, form=form.name)
    return _by_line(flags.values_list("message", "record_ids"))


def _by_line(messages: Iterable[tuple[str, Sequence[str]]]) -> Warnings:
    found: Warnings = defaultdict(list)
    for message, line_ids in messages:
        for line_id in line_ids:
            found[line_id].append(message)
    return found
