"""When a weir's fish were tallied, so that every tablet can give the day by hour, with the others' taps.

An hour is local, and written as `2026-08-20T14`. It comes from the tablet's clock, and decides no count.
"""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from zoneinfo import ZoneInfo

from django.db.models import BigIntegerField, Q, Sum, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from weirlog.records.models import Change
from weirlog.records.reading import Stored

_RECORDS_A_QUERY = 200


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


def steps_by_hour(records: Sequence[Stored]) -> dict[str, dict[str, int]]:
    """For each weir count among these records, the sum of the steps that it shows, by hour."""
    lines = [record for record in records if record.form.name == "weir_count"]
    hours: dict[str, dict[str, int]] = defaultdict(dict)
    for start in range(0, len(lines), _RECORDS_A_QUERY):
        chunk = lines[start : start + _RECORDS_A_QUERY]
        # A step that came after the records were read waits for the next pull, as its line's count does.
        newest = max(line.revision for line in records)
        steps = Change.objects.filter(record_id__in=[line.id for line in chunk]).values("record_id")
        if withdrawals := steps.filter(claim__has_key="withdraws").values_list("claim", flat=True):
            keyed = steps.alias(key=Cast(KT("claim__key"), TextField()))
            steps = keyed.exclude(key__in=[claim["withdraws"] for claim in withdrawals if claim])
        fish = Sum(Cast(KT("claim__step"), BigIntegerField()), filter=Q(revision__lte=newest))
        for row in steps.annotate(hour=KT("claim__hour")).annotate(fish=fish):
            if row["hour"] and row["fish"]:
                hours[str(row["record_id"])][row["hour"]] = int(row["fish"])
    return hours
