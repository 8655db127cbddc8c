"""The merge rules: a record's values and conflicts, from the set of claims on it.

The order of the claims decides one thing only: which side of a conflict the record holds meanwhile.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from weirlog.records.definitions import Form, Values
from weirlog.records.services.claims import Claim, Shelved
from weirlog.records.services.knowledge import Knowledge


@dataclass(frozen=True)
class Offer:
    """A value for a field, who gave it, and the claims that are off the record while it is not taken."""

    name: str
    value: Any
    author: Claim
    keys: list[str]


@dataclass
class Verdict:
    """`held` has what the record holds, `voided` included. `disputed` has what a biologist may prefer."""

    held: dict[str, Offer] = field(default_factory=dict)
    disputed: list[Offer] = field(default_factory=list)

    @property
    def values(self) -> Values:
        return {name: offer.value for name, offer in self.held.items()}


def verdict_on(form: Form, claims: Iterable[Claim], shelved: Shelved) -> Verdict:
    """`shelved` names the claims that wait in conflicts here. They go on waiting, and the rest stay."""
    knowledge = Knowledge(form, _without_withdrawn_steps(form, list(claims)))
    voids = _Voids(knowledge, form)
    standing = [claim for claim in knowledge.claims if claim.key not in voids.cleared]
    verdict = Verdict()
    for name in form.by_name:
        doubts: list[Offer] = []
        if name in form.tallies:
            offers, doubts = _counts(form, knowledge, standing, name)
        else:
            offers = _by_value(name, _latest(knowledge, standing, name))
        offers.sort(key=lambda offer: set(offer.keys) <= set(shelved.get(name, ())))
        held, *others = _distinct([*offers, *doubts]) or [Offer(name, form.defaults[name], standing[0], [])]
        verdict.held[name] = held
        verdict.disputed += others
    verdict.held["voided"] = Offer("voided", bool(voids.upheld), (voids.upheld or standing)[-1], [])
    if voids.contested and not voids.upheld:
        verdict.disputed.append(Offer("voided", True, voids.contested[0], []))
    return verdict


def _without_withdrawn_steps(form: Form, claims: list[Claim]) -> list[Claim]:
    """Such a step adds nothing, but may still be all that describes its line."""
    withdrawn = {claim.withdraws for claim in claims}
    return [
        replace(claim, step=dict.fromkeys(claim.steps(form), 0)) if claim.key in withdrawn else claim
        for claim in claims
    ]


def _latest(knowledge: Knowledge, claims: Sequence[Claim], name: str) -> list[Claim]:
    """The claims on a field that nobody has replaced."""
    givers = [claim for claim in claims if name in claim.values]
    newest_first = [claim for claim in reversed(givers) if not claim.is_step]
    latest = [
        claim
        for claim in givers
        if not any(each is not claim and knowledge.replaces(each, claim, name) for each in newest_first)
    ]
    # Guesses about what tablets saw can contradict each other. Then no claim is dropped on their word.
    return latest or givers


def _grouped(name: str, claims: Iterable[Claim]) -> list[list[Claim]]:
    groups: dict[Any, list[Claim]] = {}
    for claim in claims:
        value = claim.values[name]
        groups.setdefault(tuple(value) if isinstance(value, list) else value, []).append(claim)
    return list(groups.values())


def _by_value(name: str, claims: Iterable[Claim]) -> list[Offer]:
    return [
        Offer(name, group[0].values[name], group[0], [claim.key for claim in group])
        for group in _grouped(name, claims)
    ]


def _distinct(offers: Iterable[Offer]) -> list[Offer]:
    distinct: list[Offer] = []
    for offer in offers:
        same = next((each for each in distinct if each.value == offer.value), None)
        if same is None:
            distinct.append(offer)
        else:
            same.keys.extend(offer.keys)
    return distinct


def _counts(
    form: Form, knowledge: Knowledge, claims: Sequence[Claim], name: str
) -> tuple[list[Offer], list[Offer]]:
    """Each typed total with the steps that it had not seen, and then the counts that are in doubt.

    Where a total and a step were each made without the other in view, they may or may not be the same
    fish. The step is counted, and the total without it is offered.
    """

    def added(total: int | None, steps: Sequence[Claim]) -> int | None:
        return (total or 0) + sum(claim.steps(form)[name] for claim in steps) if steps else total

    steps = [claim for claim in claims if name in claim.steps(form)]
    totals = [claim for claim in claims if name in claim.values]
    if not totals:
        return [Offer(name, added(None, steps), steps[0], [])] if steps else [], []
    counts, doubts = [], []
    for agreeing in _grouped(name, _latest(knowledge, totals, name)):
        replaced = [old for old in totals if any(knowledge.replaces(new, old, name) for new in agreeing)]
        behind = [*agreeing, *reversed(replaced)]
        extra = [step for step in steps if not any(knowledge.saw(total, step) for total in behind)]
        # A biologist's choice between totals brings in no fish of its own.
        typed = _latest(knowledge, [total for total in behind if not total.settles], name)
        since = [step for step in extra if any(knowledge.saw(step, total) for total in (*agreeing, *typed))]
        first = agreeing[0]
        counts.append(Offer(name, added(first.values[name], extra), first, [each.key for each in agreeing]))
        doubts.append(Offer(name, added(first.values[name], since), first, []))
    return counts, doubts


class _Voids:
    """A void takes what its author had seen.

    It is `contested` if someone changed the record without knowing of it. If someone began the record
    anew, the record lives on without the claims that are `cleared`. Otherwise the void is `upheld`.
    """

    def __init__(self, knowledge: Knowledge, form: Form) -> None:
        self._saw, self._form = knowledge.saw, form
        self._work = [c for c in knowledge.claims if (c.values or c.is_step) and not c.values.get("voided")]
        self._edits = [claim for claim in self._work if not claim.is_step]
        self._voids = [claim for claim in knowledge.claims if claim.values.get("voided")]
        standing = [void for void in self._voids if not self._is_undone(void)]
        self.upheld: list[Claim] = []
        self.contested: list[Claim] = []
        self.cleared: set[str] = set()
        for void in standing:
            self._weigh(void, standing)
        self.upheld = [void for void in self.upheld if void.key not in self.cleared]
        self.contested = [void for void in self.contested if void.key not in self.cleared]

    def _weigh(self, void: Claim, standing: Sequence[Claim]) -> None:
        is_taken = self._taken_by([each for each in standing if each is void or not self._saw(each, void)])
        left = [claim for claim in self._work if not is_taken(claim)]
        if any(not claim.begins and not self._saw(claim, void) for claim in left):
            self.contested.append(void)
        elif any(claim.begins for claim in left):
            self.cleared |= {void.key, *(claim.key for claim in self._work if is_taken(claim))}
            self.cleared |= {each.key for each in standing if self._saw(void, each)}
        elif any(claim.is_step for claim in left):
            self.contested.append(void)
        else:
            self.upheld.append(void)

    def _taken_by(self, voids: Sequence[Claim]) -> Callable[[Claim], bool]:
        """A void also takes what had been written over in the copy that its author saw."""
        seen = [edit for edit in self._edits if any(self._saw(void, edit) for void in voids)]
        return lambda claim: (
            any(self._saw(void, claim) for void in voids)
            or any(self._saw(edit, claim) and self._covers(edit, claim) for edit in seen)
        )

    def _is_undone(self, void: Claim) -> bool:
        """A restore brings back the record as it was last voided, and not a life before that."""
        restores = [each for each in self._edits if "voided" in each.values and self._saw(each, void)]
        if not restores:
            return False
        anew = [claim for claim in self._work if claim.begins and not self._saw(void, claim)]
        later = [each for each in self._voids if self._saw(each, void)]
        ends = [each for each in later if any(self._saw(each, claim) for claim in anew)]
        return any(not any(self._saw(restore, end) for end in ends) for restore in restores)

    def _covers(self, edit: Claim, claim: Claim) -> bool:
        return (claim.steps(self._form) or claim.values).keys() <= edit.values.keys()
