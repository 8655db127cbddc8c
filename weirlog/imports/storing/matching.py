"""Tell the records that a season already has from those that are new.

A record's id is derived from its values and from how many equal records came before it in the file. So a
repeated row meets its own id even after it was corrected or voided, and two identical fish get two ids.
"""

import itertools
import uuid
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property

from weirlog.imports.models import Import
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import Form, Values
from weirlog.records.models import Change, model_of
from weirlog.records.reading import all_records, stored_records
from weirlog.rules.radio import radio_key

_IDS_A_QUERY = 500
# What comes to be known of a record later. A row that differs only in these is the same record.
KNOWN_LATER = {"efficiency_release": ("recaptured", "recapture_date")}


def essentials(form: Form, values: Values) -> Values:
    """The form's own fields, without those at their default."""
    defaults = form.defaults
    return {n: value for n, value in values.items() if value is not None and defaults.get(n, value) != value}


def fingerprint(values: Values) -> str:
    return repr(sorted(values.items()))


class Holdings:
    """What a season has of one form. Each record can be claimed as the twin of one row of the file."""

    def __init__(self, season: Season, form: Form, undone: set[str]) -> None:
        self.form = form
        self._season = season
        self._undone = undone
        self._seen: Counter[str] = Counter()
        self.claimed: set[str] = set()
        self.live: dict[str, Values] = {}
        self.voided: set[str] = set()
        self.dates: dict[str, str | None] = {}
        for record in stored_records(form, all_records(season, form.name)):
            if record.voided:
                self.voided.add(record.id)
            else:
                self.live[record.id] = essentials(form, record.values)
                self.dates[record.id] = record.values.get("date")

    def identity(self, values: Values) -> str:
        later = KNOWN_LATER.get(self.form.name)
        return fingerprint({n: v for n, v in values.items() if n not in later} if later else values)

    def next_id(self, identity: str) -> str:
        """The id of the next record with this identity. Ids that an undone import used are spent."""
        while True:
            self._seen[identity] += 1
            record_id = self._id(identity, self._seen[identity])
            if not self.was_undone(record_id):
                return record_id

    def ids_given(self, identity: str) -> Iterator[str]:
        """The ids that earlier imports gave to records with this identity, apart from undone ones."""
        ids = (self._id(identity, place) for place in itertools.count(1))
        return (each for each in itertools.takewhile(self.has, ids) if not self.was_undone(each))

    def _id(self, identity: str, place: int) -> str:
        return str(uuid.uuid5(self._season.id, f"{self.form.name} {identity} {place}"))

    def was_undone(self, record_id: str) -> bool:
        return record_id in self.voided and record_id in self._undone

    def has(self, record_id: str) -> bool:
        return record_id in self.live or record_id in self.voided

    def claim_equal(self, values: Values) -> str | None:
        twins = self._by_likeness.get(self._likeness(values), []) if self.live else []
        while twins:
            if (twin := twins.pop()) not in self.claimed:
                self.claimed.add(twin)
                return twin
        return None

    def unclaimed(self) -> Iterable[tuple[str, Values]]:
        return (
            (record_id, values) for record_id, values in self.live.items() if record_id not in self.claimed
        )

    def index(self, names: Iterable[str]) -> dict[Hashable, str]:
        """The first live record with each combination of these fields."""
        return {tuple(map(values.get, names)): record_id for record_id, values in reversed(self.live.items())}

    def local_ids(self, exported: Iterable[str]) -> dict[str, str]:
        """An exported id is kept, unless another season of this installation has it."""
        ids = {record_id: record_id for record_id in exported}
        unknown = [record_id for record_id in ids if not self.has(record_id)]
        derived = {record_id: str(uuid.uuid5(self._season.id, record_id)) for record_id in unknown}
        for start in range(0, len(unknown), _IDS_A_QUERY):
            elsewhere = model_of(self.form).objects.filter(id__in=unknown[start : start + _IDS_A_QUERY])
            ids |= {record_id: derived[record_id] for (record_id,) in select_rows(elsewhere, ["id"])}
        return ids

    def _likeness(self, values: Values) -> str:
        """The identity, with one spelling for each radio tag."""
        if "frequency" in values:
            frequency, code = radio_key(values["frequency"], values.get("code"))
            values = {**values, "frequency": frequency, "code": code}
        return self.identity(values)

    @cached_property
    def _by_likeness(self) -> dict[str, list[str]]:
        twins = defaultdict(list)
        for record_id, values in reversed(self.live.items()):
            twins[self._likeness(values)].append(record_id)
        return twins


def undone_record_ids(season: Season) -> set[str]:
    undone = list(
        Import.objects.filter(project=season.project, state=Import.State.UNDONE).values_list("id", flat=True)
    )
    made = Change.objects.filter(season=season, batch__in=undone, action=Change.Action.CREATE)
    return {record_id for (record_id,) in select_rows(made, ["record_id"])}
