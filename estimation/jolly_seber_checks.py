"""What a Jolly-Seber fit needs of its data, and the warnings where they fall short."""

import math

import numpy as np

from estimation.contingency import deciding_p
from estimation.errors import EstimationError
from estimation.histories import Histories, OccasionCounts
from estimation.jolly_seber_fit import AT_LIMIT, Fit
from estimation.results import Caution, HypothesisTest

FEWEST_OCCASIONS = 3
ENOUGH_RECAPTURES = 5
# Beyond this share of the captures, what remains is no longer the study that was run.
MOST_LEFT_OUT = 1 / 3
NOTABLE_SHARE_OF_RUN = 0.05
WEAK_UNDER_RECAPTURES = 20
WEAK_OVER_CV = 0.3
_MOST_REASONS = 2


def usable_occasions(histories: Histories) -> tuple[Histories, list[Caution]]:
    """Leave out each occasion that no recapture ties to the others.

    The model allows intervals of any length, so the rest remain a valid study.
    """
    if len(histories.occasions) < FEWEST_OCCASIONS:
        raise EstimationError(
            f"Jolly-Seber needs {FEWEST_OCCASIONS} or more occasions, not {len(histories.occasions)}. "
            "Sample again, or use the Petersen estimate for two.",
            code="too_few_occasions",
        )
    counts, every_label = histories.summary(), histories.occasions
    fewest_captures = counts.caught.sum() * (1 - MOST_LEFT_OUT)
    reasons, cautions = [], []
    while untied := _untied_occasion(counts):
        occasion, reason = untied
        reasons.append(f"Occasion {histories.occasions[occasion]} {reason}")
        message = (
            f"{reasons[-1]}, so the fit leaves it out. Check its tag numbers, or pool it with a neighbour."
        )
        cautions.append(Caution("no_recaptures", message))
        histories = histories.without(occasion)
        counts = histories.summary()
        if len(histories.occasions) < FEWEST_OCCASIONS or counts.caught.sum() < fewest_captures:
            cause = ". ".join(reasons)
            if len(reasons) > _MOST_REASONS:
                labels = [label for label in every_label if label not in histories.occasions]
                cause = f"There is no recapture at, or no fish seen again after, {_named(labels)}"
            raise EstimationError(f"{cause}. Too little is left for Jolly-Seber.", code="no_recaptures")
    return histories, cautions


def too_much_pooled(left: int) -> str:
    return (
        f"Jolly-Seber needs {FEWEST_OCCASIONS} or more occasions, and the pooling leaves {left}. Pool fewer."
    )


def _untied_occasion(counts: OccasionCounts) -> tuple[int, str] | None:
    no_marks, none_seen_again = counts.marked == 0, counts.recaptured_later == 0
    no_marks[0] = none_seen_again[-1] = False
    untied = np.flatnonzero(no_marks | none_seen_again | (counts.caught == 0))
    if not len(untied):
        return None
    # The smallest goes first: its neighbour may be untied only because of it.
    occasion = int(untied[counts.caught[untied].argmin()])
    if counts.caught[occasion] == 0:
        return occasion, "has no catch"
    return occasion, "has no recaptures" if no_marks[occasion] else "released no fish that was seen again"


def few_recaptures(fit: Fit, labels: tuple[str, ...]) -> list[Caution]:
    fewest = np.minimum(fit.counts.marked[1:-1], fit.counts.recaptured_later[1:-1])
    fewest = np.append(fit.counts.recaptured_later[0], fewest)
    thin = [labels[i] for i in np.flatnonzero(fewest < ENOUGH_RECAPTURES)]
    if not thin:
        return []
    message = (
        f"Fewer than {ENOUGH_RECAPTURES} marked fish were caught at, or seen again after, "
        f"{_named(thin)}. The estimate may be biased. Pool neighbouring occasions, or catch more fish."
    )
    return [Caution("few_recaptures", message)]


def weak_estimate(fit: Fit, estimate: float, se: float) -> list[Caution]:
    recaptures = int(fit.counts.marked.sum())
    if recaptures >= WEAK_UNDER_RECAPTURES and se <= WEAK_OVER_CV * estimate:
        return []
    message = (
        f"The estimate is weak: it rests on {recaptures:,} recaptures between occasions, and its SE is "
        f"{se / estimate:.0%} of it. Such estimates tend to be low. Quote the interval as a rough guide, "
        "and catch more fish."
    )
    return [Caution("weak_estimate", message)]


def binding_constraints(fit: Fit, free: Fit, labels: tuple[str, ...]) -> list[Caution]:
    remedy = "Chance often does this; if it is far out, check that occasion's tag numbers."
    survival = [
        Caution(
            "survival_above_one",
            f"Survival after occasion {labels[i]} came out at {free.survival[i]:.3f}. The fit that allows no "
            f"survival over 1 and no negative recruits gives {fit.survival[i]:.3f}. {remedy}",
        )
        for i in np.flatnonzero(free.survival > 1 + AT_LIMIT)
    ]
    recruits = [
        Caution(
            "negative_recruits",
            f"Recruits after occasion {labels[i + 1]} came out at {free.recruits[i]:,.1f}, and the "
            f"constrained fit holds them to {fit.recruits[i]:,.1f}. {remedy}",
        )
        for i in np.flatnonzero(free.recruits < -AT_LIMIT * free.abundance[1:])
    ]
    return survival + recruits


def run_not_covered(fit: Fit, modelled: float, handled: int) -> list[Caution]:
    """Escapement leaves out the fish that came after the last occasion but one."""
    if modelled < handled * (1 - AT_LIMIT):
        message = (
            f"The model gives {modelled:,.0f} fish, but {handled:,} different fish were handled, so the "
            "estimate is that minimum. Fish were probably still arriving: sample until they stop."
        )
        return [Caution("below_fish_handled", message)]
    catchability, unmarked = fit.catchability[-1], fit.counts.unmarked
    seen_again = fit.shares[len(unmarked) - 2]
    caught_from_before = seen_again * unmarked[-2] * (1 - catchability) / catchability
    newcomers = unmarked[-1] - caught_from_before
    if newcomers < max(2 * math.sqrt(unmarked[-1]), NOTABLE_SHARE_OF_RUN * modelled * catchability):
        return []
    message = (
        "Many new fish were caught on the last occasion. The estimate leaves out those that arrived after "
        "the occasion before it, so it is low for the whole run. Sample until fish stop arriving."
    )
    return [Caution("still_arriving", message)]


def poor_fit(tests: tuple[HypothesisTest, ...], alpha: float) -> list[Caution]:
    overall = tests[-1]
    if overall.p is None or overall.p >= alpha:
        return []
    rejecting = [test.name for test in tests if test.table and (deciding_p(test) or 1) < alpha]
    where = f" ({'; '.join(rejecting)})" if rejecting else ""
    message = (
        f"Pollock's tests reject equal survival and catchability for all fish{where}. Look for an effect "
        "of handling or a pulse of new fish, and consider estimating each sex on its own."
    )
    return [Caution("poor_fit", message)]


def _named(labels: list[str]) -> str:
    return f"occasion{'s' if len(labels) > 1 else ''} {', '.join(labels)}"
