"""Two-event designs in which tags are lost, capture follows length or sex, or fish are inspected twice."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.special import expit, logit

from benchmarks.calibration.study import Method, Season
from estimation import Estimate, huggins, petersen, tag_loss


def _losing_tags(
    run: int, single: int, double: int, inspected: int, retention: float, rng: np.random.Generator
) -> Season:
    kept = rng.binomial(single, retention)
    both, one, _ = rng.multinomial(double, [retention**2, 2 * retention * (1 - retention), 0])
    seen = rng.multivariate_hypergeometric([kept, both, one, run - kept - both - one], inspected)
    return Season(run, [seen[1] + seen[2]], partial(tag_loss, single, double, inspected, *seen[:3]))


def _selective(
    run: int,
    rates: tuple[float, float],
    rng: np.random.Generator,
    *,
    by_length: tuple[float, float] = (0, 0),
    by_square: tuple[float, float] = (0, 0),
    by_sex: tuple[float, float] = (0, 0),
    covariates: Sequence[str] = ("length",),
    sexed: float = 1,
    females: bool = False,
) -> Season:
    """Effects are on each event's logit, for an SD of length. `sexed` is of the fish new to event 2."""
    female = rng.random(run) < 0.5
    size = 0.6 * (female - 0.5) + 0.95 * rng.standard_normal(run)
    effects = np.column_stack([size, size**2, female - 0.5]) @ np.array([by_length, by_square, by_sex])
    caught = rng.random((run, 2)) < expit(logit(rates) + effects)
    seen = caught.any(axis=1)
    known = (caught[:, 0] | (rng.random(run) < sexed))[seen]

    def estimate() -> Estimate:
        sex = np.where(known, np.where(female[seen], "F", "M"), "")
        fit = huggins(caught[seen], sex=sex, length=600 + 60 * size[seen], covariates=covariates)
        return fit.total_of(np.where(known, female[seen], np.nan)) if females else fit

    return Season(int(female.sum()) if females else run, [caught.all(axis=1).sum()], estimate)


def _replaced(strata: Sequence[tuple[int, int, int]], rng: np.random.Generator) -> Season:
    run, marked, inspected = np.transpose(strata)
    recaptured = rng.binomial(inspected, marked / run)
    estimate = partial(petersen, marked, inspected, recaptured, replacement=True)
    return Season(int(run.sum()), recaptured, estimate)


BAILEY_BY_STRATUM = Method(
    "Bailey by stratum",
    {
        "3 equal strata, very thin": partial(_replaced, [(4000, 100, 100)] * 3),
        "2 creeks, as at Beaver Creek": partial(_replaced, [(15_000, 500, 1420), (1600, 463, 323)]),
        "4 equal strata": partial(_replaced, [(3000, 150, 140)] * 4),
        "10 equal strata": partial(_replaced, [(1000, 80, 100)] * 10),
        "3 strata, the largest thin": partial(_replaced, [(20_000, 400, 300), *[(1500, 250, 250)] * 2]),
        "2 pools, each fish caught twice on average": partial(_replaced, [(200, 50, 400), (300, 40, 600)]),
        "3 strata at a weir that marks 90%": partial(_replaced, [(800, 720, 80)] * 3),
    },
)

TAG_LOSS = Method(
    "Tag loss",
    {
        "5,000 fish, 100 double-tagged, 85% retention": partial(_losing_tags, 5000, 0, 100, 150, 0.85),
        "As at the Metolius River": partial(_losing_tags, 103_000, 2807, 491, 11_444, 0.73),
        "5,000 fish, 250 double-tagged, 85% retention": partial(_losing_tags, 5000, 0, 250, 250, 0.85),
        "5,000 fish, 100 of 600 double-tagged, 80%": partial(_losing_tags, 5000, 500, 100, 500, 0.8),
        "5,000 fish, 200 of 800 double-tagged, 97%": partial(_losing_tags, 5000, 600, 200, 800, 0.97),
        "2,000 fish, 400 double-tagged, 50% retention": partial(_losing_tags, 2000, 0, 400, 400, 0.5),
        "3,000 fish, 30% marked and 30% inspected, 75%": partial(_losing_tags, 3000, 450, 450, 900, 0.75),
        "A weir that marks 95%, half twice, 90%": partial(_losing_tags, 2000, 950, 950, 400, 0.9),
    },
)

_BOTH = ("sex", "length")
HUGGINS = Method(
    "Huggins",
    {
        "Length, 3% caught": partial(_selective, 4000, (0.03, 0.03), by_length=(0.4, 0.4)),
        "No selectivity, 10% caught": partial(_selective, 4000, (0.1, 0.1)),
        "Length, 10% caught": partial(_selective, 4000, (0.1, 0.1), by_length=(0.5, 0.5)),
        "Length, in opposite ways": partial(_selective, 4000, (0.1, 0.15), by_length=(0.6, -0.4)),
        "Length strongly, 20% caught": partial(_selective, 4000, (0.2, 0.2), by_length=(0.9, 0.9)),
        "Sex, 10% caught": partial(_selective, 4000, (0.1, 0.1), by_sex=(-0.9, -0.9), covariates=("sex",)),
        "Middle lengths, 20% caught": partial(
            _selective, 4000, (0.2, 0.2), by_square=(-0.2, -0.2), covariates=("length", "length-squared")
        ),
        "A weir that marks 90%": partial(_selective, 2000, (0.9, 0.2), by_length=(0.5, 0.3)),
        "Females; sex and length, 15% caught": partial(
            _selective,
            4000,
            (0.15, 0.15),
            by_length=(0.4, 0.4),
            by_sex=(-0.7, 0.4),
            covariates=_BOTH,
            females=True,
        ),
        "Females; a fifth sexed in event 2": partial(
            _selective, 4000, (0.15, 0.2), by_sex=(-0.7, -0.4), covariates=("sex",), sexed=0.2, females=True
        ),
        "Females by length alone; a fifth sexed": partial(
            _selective, 4000, (0.15, 0.2), by_length=(0.4, 0.4), sexed=0.2, females=True
        ),
    },
)
