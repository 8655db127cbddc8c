"""Split an experiment's fish by sex and by length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from estimation.contingency import all_p_within
from estimation.errors import EstimationError
from estimation.experiment.fish import Fish, Mask, Numbers
from estimation.experiment.selectivity import Protocol, hides_selectivity, length_samples
from estimation.experiment.sex_readings import true_sexes

ALL_FISH, FEMALES, MALES = "All fish", "Females", "Males"
# Retests have few recaptures and little power. In simulated size-selective seasons, stopping at alpha left
# the estimate low and its 95% interval holding the truth about 90% of the time.
_STILL_SUSPECT = 0.5


@dataclass(frozen=True)
class Group:
    """A stratum by sex or length. `members` are the rows known to belong.

    `weight` is each row's fish in the group: a fish of unknown sex or length is shared among groups, so that
    it stays in the estimate. `counts` are the marked, inspected and recaptured, in whole fish. Sharing
    leaves doubt about them: each of the independent `errors` moves the marked, unmarked and recaptured by
    one SD, in every group that has it under the same name.
    """

    name: str
    members: Mask
    weight: Numbers
    counts: tuple[int, int, int]
    by_sex: bool = False
    errors: Mapping[str, Numbers] = field(default_factory=dict)


@dataclass(frozen=True)
class Sharing:
    """The share of `females` among an event's fish of unknown sex, as so many `recaptures` show it."""

    event: int
    females: float
    recaptures: float


def whole_run(fish: Fish) -> Group:
    counts = (fish.total(fish.first), fish.total(fish.second), fish.total(fish.recaptured))
    return Group(ALL_FISH, np.ones(len(fish), dtype=bool), fish.count, counts)


def by_sex(fish: Fish, unsexed: Sequence[Sharing] = ()) -> list[Group]:
    parts = {FEMALES: fish.sex == "F", MALES: fish.sex == "M"}
    if not fish.doubted_sex.any():
        return _split(fish, whole_run(fish), parts, "sex", unsexed=unsexed)
    chances, error = true_sexes(fish)
    groups = _split(fish, whole_run(fish), parts, "sex", chances, unsexed)
    return [
        replace(group, errors={**group.errors, "misread sex": error if group.name == FEMALES else -error})
        for group in groups
    ]


def by_length(fish: Fish, parent: Group, breaks: Sequence[float]) -> list[Group]:
    """Each break is the least length of a stratum."""
    if not breaks:
        return [parent]
    parts = {}
    for low, high in pairwise([-np.inf, *breaks, np.inf]):
        if low == -np.inf:
            name = f"under {high:g} mm"
        else:
            name = f"{low:g} mm and over" if high == np.inf else f"{low:g} to under {high:g} mm"
        name = name.capitalize() if parent.name == ALL_FISH else f"{parent.name}, {name}"
        parts[name] = fish.at_least(low) & fish.shorter_than(high)
    return _split(fish, parent, parts, "length")


def find_breaks(fish: Fish, rows: Mask, protocol: Protocol, min_recaptures: int) -> list[float]:
    """Break where the distributions differ most, and again within each part that may still be selective."""
    cut = _widest_gap(fish, rows, protocol, min_recaptures)
    if cut is None:
        return []
    breaks = [cut]
    for part in (rows & fish.shorter_than(cut), rows & fish.at_least(cut)):
        retest = protocol.length(fish, part, "")
        is_suspect = retest.stratify or all_p_within(retest.with_recaptures, _STILL_SUSPECT)
        if is_suspect or hides_selectivity(fish, part, retest, _STILL_SUSPECT):
            breaks += find_breaks(fish, part, protocol, min_recaptures)
    return sorted(breaks)


def apportion(total: int, shares: Numbers) -> NDArray[np.int64]:
    """Whole numbers that add up to `total`, in proportion to `shares`, by largest remainder."""
    exact = total * shares / shares.sum() if total else np.zeros(len(shares))
    whole = np.floor(exact + 1e-9).astype(np.int64)
    whole[np.argsort(whole - exact, kind="stable")[: total - whole.sum()]] += 1
    return whole


def _widest_gap(fish: Fish, rows: Mask, protocol: Protocol, min_recaptures: int) -> float | None:
    samples = length_samples(fish, rows)
    if not all(samples.sizes):
        return None
    lengths = np.concatenate([samples.marked.values, samples.inspected.values, samples.as_marked.values])
    # Corrected lengths are fractional, and a break is a whole millimeter unless it must meet a class's edge.
    cuts = np.unique(lengths if fish.classed.any() else np.floor(lengths))
    grid = np.nextafter(cuts, -np.inf)
    recaptured = samples.as_marked.cumulative(grid)
    gap = np.abs(samples.marked.cumulative(grid) - recaptured)
    if protocol.name == "three-test":
        gap = np.maximum(
            gap, np.abs(samples.inspected.cumulative(grid) - samples.as_inspected.cumulative(grid))
        )
    total = samples.as_marked.size
    below = np.round(recaptured * total)
    allowed = (below >= min_recaptures) & (total - below >= min_recaptures)
    if not allowed.any():
        return None
    return float(cuts[np.where(allowed, gap, -1).argmax()])


def _split(
    fish: Fish,
    parent: Group,
    parts: dict[str, Mask],
    trait: str,
    chances: Numbers | None = None,
    unsexed: Sequence[Sharing] = (),
) -> list[Group]:
    """`chances` has each row's chance of belonging to each part, where its own record may be wrong."""
    known = np.array(list(parts.values()))
    unknown = ~known.any(axis=0)
    weights = (known if chances is None else chances) * parent.weight
    marked, inspected, recaptured = parent.counts
    totals, portions = [], np.zeros((len(parts), 3))
    errors: list[dict[str, Numbers]] = [{} for _ in parts]
    for kind, (label, rows, total) in enumerate(
        (
            ("marked", fish.first, marked),
            ("unmarked", fish.unmarked, inspected - recaptured),
            ("recaptured", fish.recaptured, recaptured),
        )
    ):
        shares = weights[:, rows].sum(axis=1)
        if shares.any():
            shared = rows & unknown
            portions[:, kind] = shares / shares.sum()
            spread, placed, rest = portions[:, kind], float(shares.sum()), float(parent.weight[shared].sum())
            doubt = _sharing_errors(spread, placed, rest)
            if known_as := next((each for each in unsexed if each.event == kind + 1), None):
                spread, seen = np.array([known_as.females, 1 - known_as.females]), known_as.recaptures
                # Recaptures that are all of one sex still leave some doubt.
                doubt = _sharing_errors((spread * seen + 1) / (seen + 2), seen, rest) if seen else []
                shares = shares + spread * rest
            weights[:, shared] = np.outer(spread, parent.weight[shared])
            for name, moves in doubt:
                for own, move in zip(errors, moves, strict=True):
                    own[f"{parent.name}, {label} by {trait}, {name}"] = move * np.eye(3)[kind]
        elif total:
            raise EstimationError(f"None of the {label} fish has a known {trait}.", code=f"no_{trait}")
        totals.append(apportion(total, shares).tolist())
    for own, portion in zip(errors, portions, strict=True):
        own.update({name: portion * error for name, error in parent.errors.items()})
    groups = [
        Group(name, parent.members & rows, weight, (m, u + r, r), parent.by_sex or trait == "sex", own)
        for name, rows, weight, own, m, u, r in zip(parts, known, weights, errors, *totals, strict=True)
    ]
    return [group for group in groups if any(group.counts)]


def _sharing_errors(shares: Numbers, placed: float, rest: float) -> list[tuple[int, Numbers]]:
    """The covariance of counts that a finite subsample has scaled up, as one independent move a part."""
    if not rest:
        return []
    variance = (placed + rest) * rest / max(placed, 1)
    return list(enumerate(np.sqrt(variance * shares)[:, None] * (np.eye(len(shares)) - shares)))
