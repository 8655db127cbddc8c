"""Age, sex and length composition (Cochran 1977; Sheridan 2009, equations 3 to 9)."""

import math
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.ages import total_age
from estimation.composition_sample import Abundance, Column, Sample, checked_sample
from estimation.errors import EstimationError
from estimation.intervals import normal_interval
from estimation.results import Caution, Estimate, Stratum
from estimation.text_tables import text_table

Array = NDArray[np.float64]
SMALL_SAMPLE = 10


@dataclass(frozen=True, kw_only=True)
class Group:
    """Fish of one age, sex or length class. `fish` is None where abundance is unknown."""

    age: str | None = None
    sex: str | None = None
    length_from: int | None = None
    n: int
    proportion: float
    se_proportion: float | None
    fish: float | None
    se_fish: float | None
    mean_length: float | None
    se_length: float | None


@dataclass(frozen=True, kw_only=True)
class Composition(Estimate):
    """`estimate` is the abundance given. `strata` repeats the age classes, or the sexes if none was aged."""

    overall: Group
    by_age: tuple[Group, ...]
    by_sex: tuple[Group, ...]
    by_age_and_sex: tuple[Group, ...]
    by_length: tuple[Group, ...]

    def sections(self) -> list[str]:
        tables = (self.by_age, self.by_sex, self.by_age_and_sex, self.by_length, (self.overall,))
        return [text_table([asdict(group) for group in groups]) for groups in tables if groups]


def composition(
    *,
    age: Column = None,
    sex: Column = None,
    length: Column = None,
    stratum: Column = None,
    count: Column = None,
    abundance: Abundance | Mapping[Any, Abundance] | None = None,
    finite_population: bool = True,
    length_class: int = 50,
    replaced: Collection[str] = (),
) -> Composition:
    """Proportions, numbers of fish and mean lengths by age and sex, with standard errors.

    Each column has an entry a fish, or a batch of `count` fish. A fish is left out only of the tables that
    need what it lacks. `abundance` is a number, an (estimate, se) pair, or a mapping of strata to those.
    In the strata named by `replaced`, a fish may have been sampled twice, so none is taken as finite.

    Within a stratum, p = n_k / n with variance (1 - n / N) p (1 - p) / (n - 1). Strata are weighted by
    abundance, and numbers of fish take Goodman's (1960) variance of a product.

    >>> result = composition(age=["1.1", "2.1"], count=[108, 40], abundance=(477, 23))
    >>> [(group.age, round(group.proportion, 2), round(group.fish)) for group in result.by_age]
    [('1.1', 0.73, 348), ('2.1', 0.27, 129)]
    """
    if length_class < 1:
        raise EstimationError("A length class must be at least 1 mm wide.")
    columns = {"age": age, "sex": sex, "length": length, "stratum": stratum, "count": count}
    sample = checked_sample(columns, abundance, replaced)
    classes = [None if math.isnan(x) else int(x // length_class * length_class) for x in sample.length]

    def groups(**traits: Sequence[Hashable]) -> tuple[Group, ...]:
        return _groups(sample, traits, finite_population)

    by_age, by_sex = groups(age=sample.age), groups(sex=sample.sex)
    total = None if sample.abundance is None else float(sample.abundance.sum())
    se = math.sqrt(sample.variance.sum())
    interval = normal_interval(total, se, floor=float(sample.count.sum())) if total and se else None
    return Composition(
        method="composition",
        estimate=total,
        se=None if total is None else se,
        interval=interval,
        conventional=interval,
        strata=tuple(_as_stratum(group) for group in by_age or by_sex),
        warnings=tuple(_cautions(sample, classes)),
        overall=groups()[0],
        by_age=by_age,
        by_sex=by_sex,
        by_age_and_sex=groups(sex=sample.sex, age=sample.age),
        by_length=groups(length_from=classes),
    )


def _groups(sample: Sample, traits: Mapping[str, Sequence[Any]], finite: bool) -> tuple[Group, ...]:
    keys = list(zip(*traits.values(), strict=True)) if traits else [()] * len(sample.count)
    known = np.array([None not in key for key in keys]) & (sample.count > 0)
    names = sorted(
        {key for key, use in zip(keys, known, strict=True) if use},
        key=lambda key: [(total_age(v), v) if t == "age" else v for t, v in zip(traits, key, strict=True)],
    )
    if not names:
        return ()
    place = {name: k for k, name in enumerate(names)}
    cell = sample.stratum * len(names) + np.array([place.get(key, 0) for key in keys])

    def add_up(values: Array) -> Array:
        sums = np.bincount(cell, values * sample.count * known, len(sample.strata) * len(names))
        return np.asarray(sums.reshape(-1, len(names)), dtype=float)

    # Rows are strata and columns are groups. A stratum with no sample takes the composition of the rest.
    n_jk = add_up(np.ones(len(cell)))
    n_j = n_jk.sum(axis=1, keepdims=True)
    run_j = (n_j if sample.abundance is None else sample.abundance[:, None]) * (n_j > 0)
    run_var_j = sample.variance[:, None] * (n_j > 0)
    run = run_j.sum()
    correction = np.ones_like(n_j)
    if finite and sample.abundance is not None:
        correction = np.maximum(1 - _ratio(n_j, run_j), 0)
        correction[[name in sample.replaced for name in sample.strata]] = 1
    p_jk = _ratio(n_jk, n_j)
    fish_jk = p_jk * run_j
    p_k = fish_jk.sum(axis=0) / run
    # One fish shows no spread of its own, so it borrows that of the whole sample.
    p_var_jk = correction * np.where(n_j > 1, _ratio(p_jk * (1 - p_jk), n_j - 1), p_k * (1 - p_k))
    fish_var_jk = np.maximum(p_var_jk * run_j**2 + run_var_j * (p_jk**2 - p_var_jk), 0)
    p_var_k = (run_j**2 * p_var_jk + run_var_j * (p_jk - p_k) ** 2).sum(axis=0) / run**2
    unsampled = 0 if sample.abundance is None else sample.abundance.sum() - run
    fish_var_k = fish_var_jk.sum(axis=0) * (1 + unsampled / run) ** 2
    fish_var_k += p_k**2 * sample.variance[n_j[:, 0] == 0].sum()

    length = np.nan_to_num(sample.length)
    measured, total, squares = (add_up((length > 0) * length**power) for power in (0, 1, 2))
    means = _mean_lengths(measured, total, squares, fish_jk, fish_var_jk, correction)
    counted, several = sample.abundance is not None, n_j.sum() > 1
    return tuple(
        Group(
            **dict(zip(traits, name, strict=True)),
            n=int(n_jk[:, k].sum()),
            proportion=float(p_k[k]),
            se_proportion=math.sqrt(p_var_k[k]) if several else None,
            fish=float(p_k[k] * (run + unsampled)) if counted else None,
            se_fish=math.sqrt(fish_var_k[k]) if counted and several else None,
            mean_length=means[k][0],
            se_length=means[k][1],
        )
        for k, name in enumerate(names)
    )


def _mean_lengths(
    measured: Array, total: Array, squares: Array, fish: Array, fish_variance: Array, correction: Array
) -> list[tuple[float | None, float | None]]:
    """Stratum means weighted by each group's abundance, with an SE that allows for the weights."""
    mean_jk = _ratio(total, measured)
    fish, fish_variance = fish * (measured > 0), fish_variance * (measured > 0)
    n_k, fish_k = measured.sum(axis=0), fish.sum(axis=0)
    mean_k = _ratio((fish * mean_jk).sum(axis=0), fish_k)
    pooled_spread = _ratio(squares.sum(axis=0) - _ratio(total.sum(axis=0) ** 2, n_k), n_k - 1)
    spread = np.where(measured > 1, _ratio(squares - total * mean_jk, measured - 1), pooled_spread)
    mean_var_jk = correction * _ratio(np.maximum(spread, 0), measured)
    var_k = _ratio((fish**2 * mean_var_jk + fish_variance * (mean_jk - mean_k) ** 2).sum(axis=0), fish_k**2)
    return [
        (float(mean) if n else None, math.sqrt(variance) if n > 1 else None)
        for n, mean, variance in zip(n_k, mean_k, var_k, strict=True)
    ]


def _ratio(above: Array, below: Array) -> Array:
    return np.asarray(np.where(below > 0, above / np.where(below > 0, below, 1), 0.0))


def _as_stratum(group: Group) -> Stratum:
    details = {name: value for name, value in asdict(group).items() if name != "length_from"}
    return Stratum(group.age or group.sex or "", group.fish, group.se_fish, details)


def _cautions(sample: Sample, length_classes: Sequence[int | None]) -> Iterator[Caution]:
    if sample.strata_ignored:
        yield Caution(
            "strata_not_weighted",
            "The strata have no abundances, so all fish were pooled. That is right only if each stratum was "
            "sampled in proportion to its size. Give an abundance for each stratum.",
        )
    if sample.without_stratum:
        yield Caution(
            "no_stratum",
            f"{sample.without_stratum:,} fish have no stratum and were left out. Give them one to use them.",
        )
    traits = {"aged": sample.age, "sexed": sample.sex, "measured": length_classes}
    occupied = np.ones(1, dtype=bool) if sample.abundance is None else sample.abundance > 0
    for done, values in traits.items():
        known = np.array([value is not None for value in values])
        sizes = np.bincount(sample.stratum, sample.count * known, len(sample.strata))
        if not sizes.any():
            continue
        names = np.array(sample.strata)
        if empty := ", ".join(names[(sizes == 0) & occupied]):
            yield Caution(
                "stratum_not_sampled",
                f"No fish was {done} in stratum {empty}, which is taken to be like the rest. Sample it, or "
                "pool it with a neighbour.",
            )
        if small := ", ".join(names[(sizes > 0) & (sizes < SMALL_SAMPLE)]):
            where = f" in stratum {small}" if len(names) > 1 else ""
            yield Caution(
                "small_sample",
                f"Fewer than {SMALL_SAMPLE} fish were {done}{where}, so the standard errors are rough. "
                "Sample more fish, or pool strata.",
            )
