"""Data checks. They run over a whole season after each change, and never block a record."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from django.db import transaction

from weirlog.projects.models import Season
from weirlog.records.checks import (
    bycatch,
    days,
    lengths,
    marks,
    positions,
    purposes,
    radio,
    samples,
    tag_runs,
    tags,
    values,
)
from weirlog.records.checks.finding import CHECKS, Finding
from weirlog.records.models import Flag

MOST_OPEN_A_CHECK = 300
MOST_RECORDS_A_FLAG = 500
_MOST_A_DAY = 5
_MODULES = (purposes, tags, tag_runs, marks, radio, lengths, samples, days, positions, bycatch, values)


def run_checks(season: Season) -> None:
    """Bring the season's flags into line with its records. An accepted flag is kept for good."""
    accepted = set(season.flags.filter(state=Flag.State.ACCEPTED).values_list("key", flat=True))
    findings = chain.from_iterable(module.findings(season) for module in _MODULES)
    unsettled = {finding.key: finding for finding in findings if finding.key not in accepted}
    rolled_up = (finding for finding in _by_day(unsettled.values()) if finding.key not in accepted)
    wanted = {finding.key: _flag(season, finding) for finding in _capped(rolled_up)}
    with transaction.atomic():
        open_flags = season.flags.filter(state=Flag.State.OPEN)
        mended = []
        for flag in open_flags:
            now = wanted.pop(flag.key, None)
            if now is None:
                mended.append(flag.id)
            elif (now.message, str(now.date), now.record_ids) != (
                flag.message,
                str(flag.date),
                flag.record_ids,
            ):
                open_flags.filter(id=flag.id).update(
                    message=now.message, date=now.date, record_ids=now.record_ids
                )
        open_flags.filter(id__in=mended).delete()
        Flag.objects.bulk_create(wanted.values(), ignore_conflicts=True)


def _by_day(findings: Iterable[Finding]) -> Iterator[Finding]:
    alike = defaultdict(list)
    for finding in findings:
        alike[finding.check, finding.form, finding.date].append(finding)
    for (check, form, date), group in alike.items():
        if CHECKS[check].by_day and len(group) > _MOST_A_DAY:
            ids = list(dict.fromkeys(finding.record_ids[0] for finding in group))
            when = "on one day" if date else "with no date"
            message = f"{len(group):,} of this kind {when}, such as: {group[0].message}"
            yield Finding(check, message, date, form, ids, sorted(finding.key for finding in group))
        else:
            yield from group


def _capped(findings: Iterable[Finding]) -> Iterator[Finding]:
    """Thousands of one kind would bury the rest, so one flag stands for those beyond the limit."""
    by_check = defaultdict(list)
    for finding in findings:
        by_check[finding.check].append(finding)
    for check, group in by_check.items():
        yield from group[:MOST_OPEN_A_CHECK]
        if rest := group[MOST_OPEN_A_CHECK:]:
            message = f"{len(rest):,} more of this kind will be listed as the others are settled."
            yield Finding(check, message, None, "", (), sorted(finding.key for finding in group))


def _flag(season: Season, finding: Finding) -> Flag:
    return Flag(
        season=season,
        key=finding.key,
        check_name=finding.check,
        message=finding.message,
        date=finding.date,
        form=finding.form,
        record_ids=list(finding.record_ids[:MOST_RECORDS_A_FLAG]),
    )
