"""The simple and Carlson estimators: each stratum's catch, expanded by its trap efficiency."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from estimation.chapman import chapman, chapman_variance
from estimation.errors import EstimationError
from estimation.history_bootstrap import MOST_REPLICATES
from estimation.intervals import normal_interval, percentile_interval, z_value
from estimation.petersen_interval import Limits, limits_of_product, limits_of_sum, mid_p_limits
from estimation.results import Caution, Estimate, HypothesisTest, Interval, Stratum
from estimation.smolt.fall_back import FallBack, fall_back_cautions
from estimation.smolt.pooling import Pool, pool_strata
from estimation.smolt.table import TrapTable, listing

DEFAULT_REPLICATES = 10_000
# With fewer recaptures in a stratum than this, the interval's coverage has not been shown.
_WEAK_RECAPTURES = 5


@dataclass(frozen=True, kw_only=True)
class TrapEstimate(Estimate):
    """The unmarked run. `members` names the table's strata that make up each of `strata`."""

    members: tuple[tuple[str, ...], ...]
    bootstrap_se: float | None = None
    bootstrap_interval: Interval | None = None
    fall_back: FallBack | None = None

    def sections(self) -> list[str]:
        bootstrap = f"Bootstrap SE {self.bootstrap_se or 0:,.1f}, {self.bootstrap_interval}"
        return [str(self.fall_back or ""), *super().sections(), bootstrap if self.bootstrap_interval else ""]


def expand_catch(
    table: TrapTable,
    *,
    model: str,
    min_recaptures: int,
    break_after: Iterable[object],
    fall_back: FallBack | None = None,
    replicates: int | None,
    tests: tuple[HypothesisTest, ...],
    level: float,
    rng: np.random.Generator,
) -> TrapEstimate:
    pools = pool_strata(table, min_recaptures=min_recaptures, break_after=break_after)
    counted = [(p.released, p.recaptured, p.unmarked) for p in pools if p.unmarked is not None]
    limits = {pool.name: _limits(pool, level) for pool in pools if pool.unmarked is not None}
    strata = tuple(_stratum(pool, model, limits.get(pool.name)) for pool in pools)
    parts = [stratum for stratum in strata if stratum.details["unmarked"] is not None]
    defined = all(stratum.estimate is not None for stratum in parts)
    total = sum(stratum.estimate or 0.0 for stratum in parts)
    se = math.hypot(*(stratum.se or 0 for stratum in parts))
    caught, marks = float(np.nansum(table.unmarked)), sum(counts[0] for counts in counted)
    together = limits_of_sum(list(limits.values()), level=level)
    replicates = DEFAULT_REPLICATES if replicates is None else replicates
    redrawn = model == "carlson" and replicates and se and table.total_recaptured.any()
    totals = _bootstrap(counted, replicates, rng) if redrawn else None
    if fall_back and totals is not None:
        totals = np.maximum(totals * fall_back.draw(np.zeros(replicates), rng), caught)
    result = TrapEstimate(
        method=model,
        estimate=total if defined else None,
        se=se if defined else None,
        interval=Interval(*_unmarked_limits(together, marks, caught, total), "mid-p", level),
        conventional=normal_interval(total, se, floor=caught, level=level) if defined and se else None,
        strata=strata,
        tests=tests,
        warnings=(*_cautions(table, pools, model), *fall_back_cautions(fall_back, table)),
        members=tuple(tuple(table.names[i] for i in pool.strata) for pool in pools),
        bootstrap_se=None if totals is None else float(totals.std(ddof=1)),
        bootstrap_interval=None if totals is None else percentile_interval(totals, floor=caught, level=level),
    )
    return _less_fall_back(result, fall_back, caught, level) if fall_back else result


def _less_fall_back(result: TrapEstimate, fall_back: FallBack, caught: float, level: float) -> TrapEstimate:
    """Fewer marks mean a more efficient trap, and so a run that is smaller by the same share."""
    share = fall_back.share

    def scaled(estimate: float, se: float | None, least: float) -> tuple[float, float]:
        return max(estimate * share, least), math.hypot((se or 0) * share, estimate * fall_back.se)

    def ends(
        estimate: float | None, lower: float, upper: float | None, least: float
    ) -> tuple[float, float | None]:
        # With no catch, or no simple estimate, there is no middle to measure the limits from.
        if not (estimate and lower):
            return max(lower * fall_back.lower, least), upper and max(upper * fall_back.upper, least)
        wide = limits_of_product(Limits(estimate, min(lower, estimate), upper or math.inf), fall_back.limits)
        return max(wide.lower * share, least), upper and max(wide.upper * share, least + 1)

    def stratum(each: Stratum) -> Stratum:
        if each.estimate is None:
            return each
        catch = each.details["unmarked"]
        lower, upper = ends(each.estimate, each.details["lower"], each.details["upper"], catch)
        details = {**each.details, "lower": lower, "upper": upper}
        return Stratum(each.name, *scaled(each.estimate, each.se, catch), details)

    strata = tuple(map(stratum, result.strata))
    lower, upper = ends(result.estimate, result.lower or 0, result.upper, caught)
    result = replace(
        result, strata=strata, fall_back=fall_back, interval=Interval(lower, upper, "mid-p", level)
    )
    if result.estimate is None:
        return result
    total, se = sum(each.estimate or 0 for each in strata), scaled(result.estimate, result.se, caught)[1]
    return replace(
        result,
        estimate=total,
        se=se,
        interval=Interval(min(lower, total), upper and max(upper, total), "mid-p", level),
        conventional=normal_interval(total, se, floor=caught, level=level) if se else None,
    )


def _limits(pool: Pool, level: float) -> Limits:
    """Carlson's estimate is Chapman's, of marked and unmarked fish together, less the marked."""
    inspected = (pool.unmarked or 0) + pool.recaptured
    estimate = float(chapman(pool.released, inspected, pool.recaptured))
    if not inspected:
        return Limits(estimate, estimate, math.inf)
    lower, upper = mid_p_limits(pool.released, inspected, pool.recaptured, level=level, replacement=False)
    reach = math.exp(z_value(level) * pool.mismatch * (1 - pool.released / estimate))
    limits = Limits(estimate, lower, upper if pool.recaptured else math.inf)
    return limits_of_product(limits, Limits(1, 1 / reach, reach)) if pool.mismatch else limits


def _unmarked_limits(
    limits: Limits, marks: int, caught: float, estimate: float
) -> tuple[float, float | None]:
    lower = max(min(limits.lower, limits.estimate) - marks, caught)
    return lower, None if math.isinf(limits.upper) else max(limits.upper - marks, estimate, lower)


def _stratum(pool: Pool, model: str, limits: Limits | None) -> Stratum:
    marks, recaptures, catch = pool.released, pool.recaptured, pool.unmarked
    details = {
        "released": marks,
        "recaptured": recaptures,
        "unmarked": catch,
        "efficiency": recaptures / marks if marks else None,
    }
    if catch is None or limits is None or (model == "simple" and not recaptures):
        return Stratum(pool.name, None, None, {**details, "lower": None, "upper": None})
    simple = model == "simple"
    estimate = catch * marks / recaptures if simple else catch * (marks + 1) / (recaptures + 1)
    # The simple variance takes the unmarked catch as C, which fails unless it exceeds the recaptures.
    inspected = catch if simple and catch > recaptures else catch + recaptures
    se = math.sqrt(chapman_variance(marks, inspected, recaptures))
    lower, upper = _unmarked_limits(limits, marks, catch, estimate)
    return Stratum(pool.name, estimate, se, {**details, "lower": float(lower), "upper": upper})


def _bootstrap(counted: list[tuple[int, int, int]], replicates: int, rng: np.random.Generator) -> np.ndarray:
    """Redraw each stratum's recaptures and catch as binomials, at its estimated efficiency and run."""
    if not 2 <= replicates <= MOST_REPLICATES:
        raise EstimationError(f"Ask for 2 to {MOST_REPLICATES:,} bootstrap replicates, or 0 for none.")
    totals = np.zeros(replicates)
    for marks, recaptures, catch in counted:
        efficiency = (recaptures + 1) / (marks + 1)
        caught = rng.binomial(round(min(catch / efficiency, 1e18)), efficiency, replicates)
        totals += caught * (marks + 1.0) / (rng.binomial(marks, efficiency, replicates) + 1)
    return totals


def _cautions(table: TrapTable, pools: list[Pool], model: str) -> Iterable[Caution]:
    names, counted = np.array(table.names), [pool for pool in pools if pool.unmarked is not None]
    pooled = np.array([len(pool.strata) > 1 for pool in pools for _ in pool.strata])
    outcome = "there is no simple estimate" if model == "simple" else "the estimate is a rough minimum"
    found = {
        "unknown_catch": (
            names[np.isnan(table.unmarked)].tolist(),
            "The catch is unknown in {}, so the total leaves out the fish that passed then and is too low. "
            "Use the spline model, which estimates them.",
        ),
        "no_release": (
            names[(table.released == 0) & (table.unmarked > 0)].tolist(),
            "There is no release in {}, so a neighbour's efficiency is used as if it were the same. Use the "
            "spline model, which allows for the difference.",
        ),
        "no_recaptures": (
            [pool.name for pool in counted if not pool.recaptured],
            f"There are no recaptures in {{}}, so {outcome} and the run has no upper limit. Pool strata, or "
            "use the spline model.",
        ),
        "few_recaptures": (
            [pool.name for pool in counted if 0 < pool.recaptured < _WEAK_RECAPTURES],
            f"There are fewer than {_WEAK_RECAPTURES} recaptures in {{}}, so the estimate may be biased and "
            "its interval may miss. Pool strata, or release more fish.",
        ),
        "empty_release": (
            names[pooled & (table.released > 0) & (table.total_recaptured == 0)].tolist(),
            "Nothing released in {} was recaptured. Check that the trap was fishing and the clips were read.",
        ),
        "strata_pooled": (
            [pool.name for pool in pools if np.count_nonzero(table.released[pool.strata]) > 1],
            "Releases with too few recaptures were pooled, making {}. This assumes one efficiency within "
            "each; set a break where that cannot hold, or use the spline model.",
        ),
        "no_variance": (
            [pool.name for pool in counted if pool.recaptured == pool.released],
            "Every fish released in {} was recaptured, so the SE formula gives zero there. Quote the mid-p "
            "interval.",
        ),
    }
    for code, (where, message) in found.items():
        if where:
            yield Caution(code, message.format(listing(where)))
    late = np.nansum(table.recaptured[:, 1:]) / max(table.total_recaptured.sum(), 1)
    if late > 0.1:
        yield Caution(
            "delayed_recaptures",
            f"{late:.0%} of recaptures came in a later stratum than their release, which this model ignores. "
            "Use the spline model, which allows for travel time.",
        )
