"""The writes that one season is to get, and what becomes of the rows that call for none."""

from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple

from weirlog.imports.layouts.layout import TALLIES
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Field, Form, Values

# Why a row's fish are not stored, in words that follow their number.
ALREADY_THERE = "already there"
VOIDED_SINCE = "imported before, and voided since"
STORED_ONES_KEPT = "at odds with stored records, which were kept"
_COUNTED = {
    name: [each for each in form.fields if each.name in TALLIES and each.kind == "integer"]
    for name, form in FORMS.items()
}


class Wanted(NamedTuple):
    """A record that the file calls for. It has an `id` where the file itself tells records apart."""

    number: int
    values: Values
    date: str | None
    id: str | None = None


class Step(NamedTuple):
    """One write, and the row of the file that calls for it."""

    action: str
    form: Form
    id: str
    values: Values
    number: int


@dataclass
class SeasonPlan:
    """`repeated` counts records by form. `unstored` and `replaced` count fish, by form and field."""

    season: Season
    steps: list[Step] = field(default_factory=list)
    repeated: Counter[str] = field(default_factory=Counter)
    unstored: dict[tuple[str, str], Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    replaced: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, action: str, form: Form, record_id: str, values: Values, number: int) -> None:
        self.steps.append(Step(action, form, record_id, values, number))

    def repeat(self, form: Form, values: Values, reason: str = ALREADY_THERE) -> None:
        self.repeated[form.name] += 1
        self.leave_out(form, values, reason)

    def leave_out(self, form: Form, values: Values, reason: str) -> None:
        for name, amount in amounts(form, values).items():
            self.unstored[form.name, name][reason] += amount

    def replace(self, form: Form, stored: Values) -> None:
        for name, amount in amounts(form, stored).items():
            self.replaced[form.name, name] += amount

    def written(
        self, form: Form, counted: Field, actions: Container[str] = ("create", "restore", "update")
    ) -> int:
        """The sum of one field over the writes. An update says nothing of the fields that it lacks."""
        return sum(
            step.values.get(counted.name, 0 if step.action == "update" else counted.default) or 0
            for step in self.steps
            if step.form is form and step.action in actions
        )


def amounts(form: Form, values: Values) -> dict[str, int]:
    """The numbers of fish or redds in a record."""
    return {each.name: values.get(each.name, each.default) or 0 for each in _COUNTED[form.name]}
