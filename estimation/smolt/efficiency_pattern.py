"""Warn where a trap's efficiency follows the run, which the spline model takes to be chance."""

from collections.abc import Iterator

import numpy as np
from scipy.special import logit, stdtr

from estimation.results import Caution
from estimation.smolt.table import Floats, TrapTable

_ALPHA = 0.05
_FEWEST_RELEASES = 4


def distance_from_the_middle(table: TrapTable) -> Floats:
    """Of each stratum from the middle of the catch, in strata."""
    time = np.arange(len(table.unmarked))
    return np.abs(time - np.average(time, weights=np.nan_to_num(table.unmarked)))


def efficiency_follows_run(table: TrapTable) -> Iterator[Caution]:
    """A t test of the correlation between logit efficiency and the distance from the middle of the catch.

    Each stratum's own catch would not do in place of that distance: it rises with efficiency in any season.
    """
    catch = np.nan_to_num(table.unmarked)
    tried = (table.released > 0) & (catch > 0)
    if table.covariates or tried.sum() < _FEWEST_RELEASES:
        return
    distance = distance_from_the_middle(table)[tried]
    efficiency = logit((table.total_recaptured + 0.5) / (table.released + 1))[tried]
    if not (np.ptp(distance) and np.ptp(efficiency)):
        return
    correlation, df = float(np.corrcoef(distance, efficiency)[0, 1]), int(tried.sum()) - 2
    if 2 * stdtr(df, -abs(correlation) * np.sqrt(df / max(1 - correlation**2, 1e-12))) < _ALPHA:
        efficient, biased = ("less", "low") if correlation > 0 else ("more", "high")
        yield Caution(
            "efficiency_follows_run",
            f"The trap was {efficient} efficient at the height of the run. The model draws each efficiency "
            f"towards the season's mean, so the estimate may be too {biased}. The interval is widened to "
            "allow for that. Add a covariate such as the gage height, or compare with the Carlson estimate.",
        )
