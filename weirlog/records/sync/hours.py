"""When a weir's fish were tallied, so that every tablet can give the day by hour, with the others' taps.

An hour is local, and written as `2026-08-20T14`. It comes from the tablet's clock, and decides no count.
"""

import datetime
from collections import Counter, defaultdict
from collections.abc import Sequence
from zoneinfo import ZoneInfo

from django.core.cache import cache
from django.db.models import BigIntegerField, Q, Sum, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from weirlog.records.models import Change
from weirlog.records.reading import Stored

_RECORDS_A_QUERY = 200
_LONG = 100


def moment_of(recorded_at: object) -> datetime.datetime | None:
    """None unless the tablet gave a time with its offset, in a year that every time zone can show."""
    try:
        moment = datetime.datetime.fromisoformat(str(recorded_at))
    except ValueError:
        return None
    return moment if moment.tzinfo and datetime.MINYEAR < moment.year < datetime.MAXYEAR else None


def hour_of(recorded_at: object, time_zone: str) -> str:
    moment = moment_of(recorded_at)
    return moment.astimezone(ZoneInfo(time_zone)).isoformat()[:13] if moment else ""


def steps_by_hour(records: Sequence[Stored], cursor: str) -> dict[str, dict[str, int]]:
    """For each weir count among these pulled records, the sum of the steps that it shows, by hour.

    Call it outside a transaction, so that no step is remembered which may yet be undone.
    """
    lines = [record for record in records if record.form.name == "weir_count"]
    hours = {line.id: _of_long_line(line, cursor) for line in lines if line.version > _LONG}
    short = [line for line in lines if line.version <= _LONG]
    for start in range(0, len(short), _RECORDS_A_QUERY):
        ids = [line.id for line in short[start : start + _RECORDS_A_QUERY]]
        # A step that came after the records were read waits for the next pull, as its line's count does.
        shown = Q(record_id__in=ids, revision__lte=max(line.revision for line in lines))
        hours |= _sums(shown, _withdrawn(shown))
    return {record_id: dict(sums) for record_id, sums in hours.items()}


def _of_long_line(line: Stored, cursor: str) -> Counter[str]:
    """A busy tally is pulled every few seconds. Within one epoch its history only grows, so sums are kept."""
    key = f"hours/{cursor.partition(':')[0]}/{line.id}"
    # Naming the actions lets the index go straight to the versions.
    shown = Q(record_id=line.id, action__in=Change.Action.values, version__lte=line.version)
    sums: Counter[str]
    version, withdrawn, sums = cache.get(key) or (0, [], Counter())
    if version > line.version or _withdrawn(shown & Q(version__gt=version)):
        version, withdrawn, sums = 0, _withdrawn(shown), Counter()
    sums.update(_sums(shown & Q(version__gt=version), withdrawn)[line.id])
    cache.set(key, (line.version, withdrawn, sums))
    return sums


def _withdrawn(changes: Q) -> list[str]:
    """The keys of the steps that a correction has taken the place of."""
    claims = Change.objects.filter(changes, claim__has_key="withdraws").values_list("claim", flat=True)
    return [claim["withdraws"] for claim in claims if claim]


def _sums(changes: Q, withdrawn: list[str]) -> dict[str, Counter[str]]:
    standing = Change.objects.filter(changes).alias(key=Cast(KT("claim__key"), TextField()))
    steps = standing.exclude(key__in=withdrawn).values("record_id").annotate(hour=KT("claim__hour"))
    sums: dict[str, Counter[str]] = defaultdict(Counter)
    for row in steps.annotate(fish=Sum(Cast(KT("claim__step"), BigIntegerField()))):
        if row["hour"] and row["fish"]:
            sums[str(row["record_id"])][row["hour"]] = int(row["fish"])
    return sums
