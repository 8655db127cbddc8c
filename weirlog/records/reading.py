"""Read records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS, Form, Values
from weirlog.records.definitions.rules import concealed
from weirlog.records.models import model_of

if TYPE_CHECKING:
    import pandas as pd

BOOKKEEPING = ("id", "version", "revision", "position", "voided")


@dataclass(slots=True)
class Stored:
    """A record as it stands. `values` has every field of its form and, for a line, its header's `date`."""

    form: Form
    id: str
    version: int
    revision: int
    position: int
    voided: bool
    values: Values

    @property
    def shown_values(self) -> Values:
        """The values that people may see, without a scale reading that is still blind."""
        return concealed(self.form, self.values)


def value_names(form: Form) -> list[str]:
    return [*form.by_name, "date"] if form.parents else list(form.by_name)


def entry_order(form: Form) -> tuple[str, ...]:
    return ("date", "position") if "date" in value_names(form) else ("position",)


def all_records(season: Season, form_name: str) -> QuerySet[Any]:
    """A season's records of one form, voided ones too, by date and then in the order of entry."""
    form = FORMS[form_name]
    return model_of(form).objects.filter(season=season).order_by(*entry_order(form))


def live_records(season: Season, form_name: str) -> QuerySet[Any]:
    """The records that count. The header of a live line is always live."""
    # SQLite uses the index for IN, but not for the NOT that Django writes for `voided=False`.
    return all_records(season, form_name).filter(voided__in=[False])


def stored_records(form: Form, queryset: QuerySet[Any]) -> Iterator[Stored]:
    names = value_names(form)
    for row in select_rows(queryset, [*BOOKKEEPING, *names]):
        record_id, version, revision, position, voided, *values = row
        yield Stored(
            form, record_id, version, revision, position, voided, dict(zip(names, values, strict=True))
        )


def rows_of(queryset: QuerySet[Any], names: Sequence[str]) -> list[Values]:
    """The named fields as JSON-ready dictionaries. A name may cross a link, as in `weir_day__site__name`."""
    return [dict(zip(names, row, strict=True)) for row in select_rows(queryset, names)]


def frame_of(queryset: QuerySet[Any], names: Sequence[str]) -> "pd.DataFrame":
    """The same as a table of plain Python values, with None for a blank."""
    import pandas as pd

    return pd.DataFrame(list(select_rows(queryset, names)), columns=list(names), dtype=object)
