"""Decide, for one season, which records a file adds, which it repeats, and which it is at odds with."""

from collections.abc import Container, Hashable, Sequence

from weirlog.imports.findings import Findings
from weirlog.imports.storing.earlier import EarlierImports
from weirlog.imports.storing.matching import KNOWN_LATER, Holdings, essentials, fingerprint, undone_record_ids
from weirlog.imports.storing.overlap import TALLY_KEYS, Overlap
from weirlog.imports.storing.season_plan import (
    ALREADY_THERE,
    STORED_ONES_KEPT,
    VOIDED_SINCE,
    SeasonPlan,
    Wanted,
    amounts,
)
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Form, Values, line_forms

# Headers that are the same sheet whatever else they say. The other forms must agree in every field.
_SHEET_KEYS = {
    "weir_day": ("site", "date"),
    "trap_check": ("site", "date", "time"),
    "scale_age": ("scale_card", "scale_number"),
}


class SeasonPlanner:
    def __init__(self, season: Season, findings: Findings, earlier: EarlierImports) -> None:
        self.plan = SeasonPlan(season)
        self._findings = findings
        self.earlier = earlier
        self._undone = undone_record_ids(season)
        self._holdings: dict[str, Holdings] = {}
        self._sites: dict[str, str | None] = {}
        self._sheets: dict[str, dict[Hashable, str]] = {}

    def holdings(self, form_name: str) -> Holdings:
        if form_name not in self._holdings:
            self._holdings[form_name] = Holdings(self.plan.season, FORMS[form_name], self._undone)
        return self._holdings[form_name]

    def claimed_ids(self) -> set[str]:
        """The stored records that rows of the file stand for."""
        return set().union(*(held.claimed for held in self._holdings.values()))

    @staticmethod
    def sheet_key(form: Form, values: Values) -> Hashable:
        names = _SHEET_KEYS.get(form.name)
        return tuple(map(values.get, names)) if names else fingerprint(essentials(form, values))

    def find_sheet(self, form: Form, values: Values) -> str | None:
        if form.name not in _SHEET_KEYS:
            return None
        if form.name not in self._sheets:
            self._sheets[form.name] = self.holdings(form.name).index(_SHEET_KEYS[form.name])
        return self._sheets[form.name].get(self.sheet_key(form, values))

    def sheet(self, form: Form, wanted: Wanted) -> str:
        """The id of a header, or of a record known by its key. One that exists has its blanks filled."""
        held, values = self.holdings(form.name), essentials(form, wanted.values)
        record_id = wanted.id
        if record_id is None or not held.has(record_id):
            # Two exported trap checks may share a site, day and time. Two weir days may not.
            shared = self.find_sheet(form, values) if record_id is None or form.shared_by else None
            record_id = shared or record_id or held.next_id(repr(self.sheet_key(form, values)))
        if not held.has(record_id) and not wanted.id:
            record_id = held.claim_equal(values) or record_id
        if record_id in held.live:
            held.claimed.add(record_id)
            # Only a keyed sheet was found by something other than these very values.
            if wanted.id or form.name in _SHEET_KEYS:
                self._amend(form, record_id, wanted, fillable=form.by_name)
            else:
                self.plan.repeat(form, values)
        else:
            self._create_unless_voided(form, record_id, wanted)
        self._sites[record_id] = values.get("site")
        return record_id

    def records(self, form: Form, wanted: Sequence[Wanted], *, fillable: Container[str] = ()) -> None:
        """A stored record that a row names by id has its blanks in `fillable` filled with no question."""
        held = self.holdings(form.name)
        fresh, repeats = [], []
        for item in wanted:
            values = essentials(form, item.values)
            record_id = item.id or held.next_id(held.identity(values))
            if item.id and record_id in held.live:
                held.claimed.add(record_id)
                self._amend(form, record_id, item, fillable=fillable)
            elif item.id and held.has(record_id):
                self._create_unless_voided(form, record_id, item)
            elif held.has(record_id):
                held.claimed.add(record_id)
                repeats.append(item._replace(id=record_id))
            else:
                fresh.append((item.id, Wanted(item.number, values, item.date, record_id)))
        new = []
        for own_id, item in fresh:
            # After the ids have claimed theirs, so that a typed-in twin is not taken twice.
            if not own_id and (twin := held.claim_equal(item.values)):
                repeats.append(item._replace(id=twin))
            else:
                new.append(item)
        overlap = Overlap(self.plan, held, repeats, self._findings, self.earlier)
        if form.name in TALLY_KEYS:
            new = overlap.settle_tallies(new)
        elif not any(item.id for item in wanted):
            new = overlap.settle_lookalikes(new, self._site_of)
        for item in repeats:
            self._repeat(form, item)
        for item in new:
            self.plan.add("create", form, item.id or "", item.values, item.number)

    def _repeat(self, form: Form, item: Wanted) -> None:
        """A row whose record is stored under `item.id` can add only what came to be known later."""
        held = self.holdings(form.name)
        later = [name for name in KNOWN_LATER.get(form.name, ()) if name in item.values]
        if later and item.id in held.live:
            self._amend(form, item.id, item, fillable=later, only=later)
        else:
            self.plan.repeat(form, item.values, VOIDED_SINCE if item.id in held.voided else ALREADY_THERE)

    def _site_of(self, values: Values) -> str | None:
        for name in FORMS["fish"].parents:
            if name in values:
                return self._sites.get(values[name]) or self.holdings(name).live.get(values[name], {}).get(
                    "site"
                )
        return values.get("site")

    def _create_unless_voided(self, form: Form, record_id: str, wanted: Wanted) -> None:
        held = self.holdings(form.name)
        if held.was_undone(record_id):
            self.plan.add("restore", form, record_id, wanted.values, wanted.number)
        elif record_id in held.voided:
            self.plan.repeat(form, wanted.values, VOIDED_SINCE)
        else:
            self.plan.add("create", form, record_id, essentials(form, wanted.values), wanted.number)

    def _amend(
        self,
        form: Form,
        record_id: str,
        wanted: Wanted,
        *,
        fillable: Container[str],
        only: Sequence[str] = (),
    ) -> None:
        stored = {**form.defaults, **self.holdings(form.name).live[record_id]}
        given = {
            name: form.defaults[name] if value is None else value
            for name, value in wanted.values.items()
            if not only or name in only
        }
        changes = {name: value for name, value in given.items() if stored[name] != value}
        at_odds = [name for name in changes if name not in fillable or stored[name] != form.defaults[name]]
        if at_odds:
            label = form.by_name[at_odds[0]].label.lower()
            question = f"Row {wanted.number} is a {form.label.lower()} that is stored with another {label}."
            choices = {"replace": "Take the file's values", "keep": "Keep the stored values"}
            if self._findings.choose(f"{question} Other rows may be too.", "changed", choices) != "replace":
                changes = {name: value for name, value in changes.items() if name not in at_odds}
        if changes:
            self.plan.add("update", form, record_id, changes, wanted.number)
        else:
            self.plan.repeated[form.name] += 1
        for name, amount in amounts(form, wanted.values).items():
            if name in changes:
                self.plan.replaced[form.name, name] += stored[name] or 0
            else:
                self.plan.unstored[form.name, name][
                    STORED_ONES_KEPT if name in at_odds else ALREADY_THERE
                ] += amount


def is_sheet(form: Form) -> bool:
    return form.name in _SHEET_KEYS or bool(line_forms(form))
