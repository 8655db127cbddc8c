"""Every fish that was read is stored, or is left out for a stated reason. If not, nothing is stored."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Sum

from weirlog.imports.findings import ReadError
from weirlog.imports.layouts import Layout, Row
from weirlog.imports.reading import Balance, Difference
from weirlog.imports.storing.season_plan import SeasonPlan
from weirlog.records.definitions import Field, Form
from weirlog.records.reading import live_records


@dataclass(frozen=True)
class StoredBalance:
    """`in_file` and the differences add up to `stored`, which takes the place of `replaced` stored before."""

    label: str
    in_file: int
    differences: list[Difference]
    stored: int
    replaced: int


def counted_fields(layout: Layout, form: Form) -> list[Field]:
    return [form.by_name[name] for name in layout.tallies if name in form.by_name]


def label_of(field: Field) -> str:
    return "Fish" if field.name == "count" else field.label


def sum_of(field: Field, rows: Sequence[Row]) -> int:
    return sum(values.get(field.name, field.default) or 0 for _, values in rows)


def balance_of(form: Form, field: Field, read: Balance, plans: Sequence[SeasonPlan]) -> StoredBalance:
    """What is stored is added up from the writes themselves, so a row that went astray is missed."""
    stored = sum(plan.written(form, field) for plan in plans)
    unstored: Counter[str] = Counter()
    for plan in plans:
        unstored.update(plan.unstored[form.name, field.name])
    if read.read != stored + unstored.total():
        raise _mismatch(field, read.read, stored + unstored.total())
    differences = [Difference(-amount, reason) for reason, amount in unstored.items() if amount]
    replaced = sum(plan.replaced[form.name, field.name] for plan in plans)
    return StoredBalance(read.label, read.in_file, [*read.differences, *differences], stored, replaced)


def require_written(form: Form, fields: Sequence[Field], plan: SeasonPlan, since_revision: int) -> None:
    """Read the new records back. Call it before the transaction ends, so that a refusal undoes it."""
    new = live_records(plan.season, form.name).filter(position__gt=since_revision)
    for field in fields:
        planned = plan.written(form, field, actions=("create",))
        if (found := new.aggregate(total=Sum(field.name, default=0))["total"]) != planned:
            raise _mismatch(field, planned, found)


def _mismatch(field: Field, expected: int, found: int) -> ReadError:
    return ReadError(
        f"The import does not balance ({label_of(field).lower()}: {expected:,} read, {found:,} accounted "
        "for), so it is refused. This is a fault in Weirlog and not in the file. Please report it."
    )
