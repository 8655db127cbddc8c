"""What a change asked for, and what its author had seen. Unlike its effect, that is the same everywhere."""

import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from weirlog.records.definitions import Form, Values
from weirlog.records.models import Change

KEY_LENGTH = 16
ROW_COLUMNS = ("id", "version", "action", "before", "after", "device", "username", "claim")

# What a history row stores if nobody asked for it, and it only follows from other rows.
CONSEQUENCE = {"values": {}, "seen": [], "consequence": True}

Row = Mapping[str, Any]
Shelved = dict[str, list[str]]
Step = int | dict[str, int]


@dataclass(frozen=True)
class Claim:
    """One person's word on one record. Other claims are named by their keys.

    `values` may include `voided`, and a tally among them is a typed total. `step` is added to a tally,
    or by name to each of a form's several. `hour` is the local hour in which a tablet took the step.
    `begins` says that the author knew of no such record.
    `base` is how many changes the author's copy had, and `seen` names those that are certain. If that may
    not be all of them, `guess` names the ones that the receiving installation had at that version.
    `shelved` names, by field, those that were waiting in a conflict, and so were not on the screen.
    `corrects` names the held operation that a biologist applied in this form instead.
    `withdraws` names a step that no longer counts, since such a correction stands for it.
    """

    key: str
    values: Values
    step: Step | None = None
    begins: bool = False
    settles: bool = False
    sequence: int = 0
    base: int = 0
    seen: frozenset[str] = frozenset()
    guess: tuple[str, ...] | None = None
    shelved: Shelved = field(default_factory=dict)
    device: str | None = None
    username: str = ""
    hour: str = ""
    corrects: str = ""
    withdraws: str = ""

    @property
    def is_step(self) -> bool:
        return self.step is not None

    def steps(self, form: Form) -> dict[str, int]:
        """What it adds to each tally that it names."""
        return {form.tallies[0]: self.step} if isinstance(self.step, int) else self.step or {}

    def follows_own(self, other: "Claim") -> bool:
        return self.device is not None and self.device == other.device and self.sequence > other.sequence > 0

    def stored(self) -> dict[str, Any]:
        always = {"key": self.key, "values": self.values, "base": self.base, "seen": sorted(self.seen)}
        if_given = {"step": self.step, "guess": self.guess}
        rare = ("begins", "settles", "sequence", "shelved", "hour", "corrects", "withdraws")
        if_true = {name: getattr(self, name) for name in rare}
        return {
            **always,
            **{name: value for name, value in if_given.items() if value is not None},
            **{name: value for name, value in if_true.items() if value},
        }


def step_of(form: Form, values: Values) -> Step | None:
    """The tallies among these values, as a claim holds them."""
    steps = {name: values[name] for name in form.tallies if values.get(name) is not None}
    return steps.get(form.tallies[0]) if len(form.tallies) == 1 else steps or None


def without_tallies(form: Form, values: Values) -> Values:
    return {name: value for name, value in values.items() if name not in form.tallies}


def key_of(change_id: uuid.UUID | str, stored: Mapping[str, Any] | None) -> str:
    return str((stored or {}).get("key") or str(change_id).replace("-", "")[:KEY_LENGTH])


def operation_key(digest: str) -> str:
    """A tablet's operation has one key, wherever it is sent and under whichever id of the season."""
    return digest[:KEY_LENGTH]


def is_consequence(stored: Mapping[str, Any] | None) -> bool:
    return bool(stored and stored.get("consequence"))


class ClaimReader:
    """Reads one record's rows, in the order of one installation's history.

    A row stores only what cannot be told from its place there. One made at a desk stores nothing:
    it asked for just what it did, with every earlier row in view.
    """

    def __init__(self, form: Form) -> None:
        self.form = form
        self.keys: set[str] = set()
        self._keys_but_steps: set[str] = set()

    def read(self, row: Row) -> Claim:
        stored = row.get("claim") or {}
        values, step = (stored["values"], stored.get("step")) if "values" in stored else self._effect(row)
        # A step replaces nothing, so the steps that it saw do not matter.
        earlier = self.keys if step is None else self._keys_but_steps
        claim = Claim(
            key=key_of(row["id"], stored),
            values=values,
            step=step,
            begins=bool(stored.get("begins"))
            if "values" in stored
            else row["action"] == Change.Action.CREATE,
            settles=bool(stored.get("settles")),
            sequence=stored.get("sequence", 0),
            base=stored.get("base", row["version"] - 1),
            seen=frozenset(stored.get("seen", earlier)),
            guess=tuple(stored["guess"]) if "guess" in stored else None,
            shelved=stored.get("shelved", {}),
            device=row["device"] and str(row["device"]),
            username=row["username"],
            hour=stored.get("hour", ""),
            corrects=stored.get("corrects", ""),
            withdraws=stored.get("withdraws", ""),
        )
        if not is_consequence(stored):
            self.keys.add(claim.key)
            if step is None:
                self._keys_but_steps.add(claim.key)
        return claim

    def _effect(self, row: Row) -> tuple[Values, Step | None]:
        form = self.form
        values = {name: value for name, value in row["after"].items() if name in (*form.by_name, "voided")}
        if row["action"] in (Change.Action.CREATE, Change.Action.INCREMENT):
            added = {n: values[n] - (row["before"].get(n) or 0) for n in form.tallies if n in values}
            return without_tallies(form, values), step_of(form, added)
        return values, None
