"""Whether both events favored fish of middle length, as gillnets do.

The recaptures then have the usual mean, so the Kolmogorov-Smirnov tests see little. But they are less spread.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from estimation.experiment.fish import Fish, Numbers
from estimation.experiment.groups import Group
from estimation.experiment.observations import Sample
from estimation.experiment.selectivity import length_samples
from estimation.results import Caution

PEAKED_COVARIATES = ("length", "length-squared")
# This check's part of the false alarms, and the p up to which it leaves the matter open without a warning.
PEAK_ALPHA = 0.01
PEAK_SUSPECT = 0.05
_FEWEST_FISH = 20


def middle_lengths_p(fish: Fish, groups: Sequence[Group]) -> float:
    """The larger p of the two events, by a one-sided Levene's test. The `groups` add up their evidence."""
    evidence = []
    for group in groups:
        samples = length_samples(fish, group.members)
        marked, recaptured, unmarked = samples.marked, samples.as_marked, samples.unmarked
        if min(marked.size - recaptured.size, samples.as_inspected.size, unmarked.size) >= _FEWEST_FISH:
            evidence.append(
                (
                    _less_spread(recaptured, marked, is_among_them=True),
                    _less_spread(samples.as_inspected, unmarked, is_among_them=False),
                )
            )
    return float(ndtr(-np.sum(evidence, axis=0).min() / len(evidence) ** 0.5)) if evidence else 1


def peak_caution() -> Caution:
    return Caution(
        "middle_lengths_favored",
        "The recaptures' lengths are less spread than either event's, so both favored fish of middle length, "
        "as gillnets do, and the estimate may be low. Give length breaks on both sides of the middle, or "
        "choose Huggins's model with length and length-squared.",
    )


def _less_spread(recaptured: Sample, others: Sample, *, is_among_them: bool) -> float:
    """As a z score."""
    if not recaptured.size:
        return 0
    own, theirs = map(_from_the_median, (recaptured, others))
    mean = np.average(theirs, weights=others.weights)
    variance = np.average((theirs - mean) ** 2, weights=others.weights)
    variance *= 1 / recaptured.size + (-1 if is_among_them else 1) / others.size
    return float((mean - np.average(own, weights=recaptured.weights)) / variance**0.5) if variance else 0


def _from_the_median(sample: Sample) -> Numbers:
    median = np.quantile(sample.values, 0.5, weights=sample.weights, method="inverted_cdf")
    return np.asarray(np.abs(sample.values - median))
