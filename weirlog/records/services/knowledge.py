"""Who had seen what, among the claims on one record. Clocks play no part."""

import bisect
import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Sequence

from weirlog.records.definitions import Form
from weirlog.records.services.claims import Claim


class Knowledge:
    def __init__(self, form: Form, claims: Iterable[Claim]) -> None:
        self._is_shared = bool(form.shared_by)
        readings: dict[str, list[Claim]] = defaultdict(list)
        for claim in claims:
            readings[claim.key].append(claim)
        self.claims = [_as_one(each) for each in readings.values()]
        self._bases = sorted(claim.base for claim in self.claims)
        self._inferred: dict[str, set[str]] = {}

    def saw(self, claim: Claim, other: Claim) -> bool:
        if other.key in claim.seen or claim.follows_own(other):
            return True
        if other.begins and not claim.begins and not self._is_shared:
            return True
        if claim.guess is None or other.base >= claim.base or other.follows_own(claim):
            return False
        if claim.is_step:
            return other.key in claim.guess or bisect.bisect_left(self._bases, claim.base) <= claim.base
        if claim.key not in self._inferred:
            self._inferred[claim.key] = self._infer(claim, claim.guess)
        return other.key in self._inferred[claim.key]

    def replaces(self, claim: Claim, other: Claim, name: str) -> bool:
        """Whether `claim` was made in place of `other`'s value for a field."""
        is_hidden = other.key in claim.shelved.get(name, ()) and not claim.follows_own(other)
        return not claim.is_step and not is_hidden and self.saw(claim, other)

    def _infer(self, claim: Claim, guess: Sequence[str]) -> set[str]:
        """A version says how many changes a tablet had seen, but not which.

        They are this installation's first so many, unless the version comes from another history.
        """
        possible = [
            other
            for other in self.claims
            if other.base < claim.base and not other.follows_own(claim) and claim.key not in other.seen
        ]
        if len(guess) < claim.base and _make_a_history(possible, claim.base):
            return {other.key for other in possible}
        certain = claim.seen | {other.key for other in possible if claim.follows_own(other)}
        room = max(claim.base - len(certain), 0)
        return set([key for key in guess if key not in certain][:room])


def _make_a_history(claims: Sequence[Claim], length: int) -> bool:
    """Whether these, and no others, could be a record's first `length` changes."""
    bases = sorted(claim.base for claim in claims)
    return len(bases) == length and all(base <= place for place, base in enumerate(bases))


def _as_one(readings: Sequence[Claim]) -> Claim:
    """Each installation that took an operation made its own guess. Only what the fullest agree on is kept."""
    guesses = [reading.guess for reading in readings if reading.guess is not None]
    if len(guesses) < 2:
        return readings[0]
    most = max(map(len, guesses))
    first, *others = sorted(guess for guess in guesses if len(guess) == most)
    agreed = set(first).intersection(*others)
    shelved: dict[str, list[str]] = defaultdict(list)
    for reading in readings:
        for name, keys in reading.shelved.items():
            shelved[name] += keys
    guess = tuple(key for key in first if key in agreed)
    return dataclasses.replace(readings[0], guess=guess, shelved=dict(shelved))
