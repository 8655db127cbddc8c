"""The likelihood of a trap's catches and recaptures, with its derivatives.

Catches are Poisson. A release's recaptures are multinomial: a fish passes the trap after d strata with a
probability built from continuation ratios, and is then caught at that stratum's efficiency. With no delays
this is the binomial model. Every method but `information` takes one latent vector or a stack of them.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from estimation.errors import EstimationError
from estimation.smolt.table import Floats, TrapTable


def logistic(values: Floats) -> Floats:
    # Several times faster than scipy's expit on large arrays, and kept off 0 and 1 for the logarithms.
    return 1 / (1 + np.exp(-np.clip(values, -30, 30)))


@dataclass(frozen=True)
class _Recaptures:
    """Probabilities by release and delay: of a recapture, of passing if not yet past, and of capture."""

    seen: Floats
    passing: Floats
    caught: Floats


class Likelihood:
    def __init__(self, table: TrapTable) -> None:
        self.strata = len(table.names)
        self.catch_known = ~np.isnan(table.unmarked)
        self.catch = np.nan_to_num(table.unmarked)
        rows = np.flatnonzero(table.released > 0)
        # Delays beyond the longest one seen would only add parameters that the data put at zero.
        self.delays = int(np.flatnonzero(np.nansum(table.recaptured, axis=0)).max())
        self.releases = len(rows)
        recaptured = table.recaptured[rows, : self.delays + 1]
        passage = rows[:, None] + np.arange(self.delays + 1)
        for row, _ in np.argwhere((passage >= self.strata) & (recaptured > 0)):
            raise EstimationError(
                f"Stratum {table.names[rows[row]]} has recaptures after the table's last stratum. "
                "Add a row for each later stratum, with blanks for what is unknown."
            )
        self._watched = ~np.isnan(recaptured) & (passage < self.strata)
        self._passage = np.minimum(passage, self.strata - 1)
        self._recaptured = np.nan_to_num(recaptured)
        self._unseen = table.released[rows] - self._recaptured.sum(axis=1)
        travel = 2 * self.strata + np.arange(self.releases * self.delays).reshape(self.releases, self.delays)
        self._places = np.hstack([self.strata + self._passage, travel])
        self.size = 2 * self.strata + travel.size
        self._to_strata = np.eye(self.strata)[self._passage.ravel()]
        # By delay and ratio: a fish that passes after d strata was at risk of passing at 0 to d.
        self._at_risk = np.tril(np.ones((self.delays + 1, self.delays)))
        self._passed = np.eye(self.delays + 1, self.delays)

    def start(self, pooled_logit: float) -> Floats:
        """A rough solution from the raw counts, for Newton's method to begin at."""
        pooled = logistic(np.array(pooled_logit))
        efficiency = np.full(self.strata, pooled)
        if not self.delays:
            recaptured = self._recaptured[:, 0]
            efficiency[self._passage[:, 0]] = (recaptured + 2) / (recaptured + self._unseen + 2 / pooled)
        known = np.flatnonzero(self.catch_known)
        log_run = np.interp(np.arange(self.strata), known, np.log((self.catch + 0.5) / efficiency)[known])
        return np.concatenate([log_run, logit(efficiency), np.zeros(self.releases * self.delays)])

    def efficiency(self, latent: Floats) -> Floats:
        return logistic(latent[..., self.strata : 2 * self.strata])

    def expected_catch(self, latent: Floats, efficiency: Floats) -> Floats:
        return np.exp(np.minimum(latent[..., : self.strata], 50)) * efficiency * self.catch_known

    def log_density(self, latent: Floats) -> Floats:
        efficiency = self.efficiency(latent)
        expected = self.expected_catch(latent, efficiency)
        catches = (latent[..., : self.strata] + np.log(efficiency)) @ self.catch - expected.sum(axis=-1)
        seen = self._recaptures(latent, efficiency).seen
        recaptures = np.log(seen).reshape(*latent.shape[:-1], -1) @ self._recaptured.ravel()
        return catches + recaptures + np.log(self._missed(seen)) @ self._unseen

    def gradient(self, latent: Floats) -> Floats:
        efficiency = self.efficiency(latent)
        surplus = self.catch - self.expected_catch(latent, efficiency)
        cells = self._recaptures(latent, efficiency)
        residuals = self._recaptured - self._expected_recaptures(cells.seen)
        lead = latent.shape[:-1]
        by_stratum = surplus + residuals.reshape(*lead, -1) @ self._to_strata
        travel = residuals @ self._passed - cells.passing * (residuals @ self._at_risk)
        return np.concatenate([surplus, by_stratum * (1 - efficiency), travel.reshape(*lead, -1)], axis=-1)

    def information(self, latent: Floats) -> tuple[Floats, Floats]:
        """Minus the Hessian, as a matrix that is never indefinite and the rest, which is diagonal."""
        efficiency = self.efficiency(latent)
        expected = self.expected_catch(latent, efficiency)
        cells = self._recaptures(latent, efficiency)
        recaptures = self._expected_recaptures(cells.seen)
        # The gradient of each cell's log probability, over the parameters that its release touches.
        slopes = np.concatenate(
            [
                np.eye(self.delays + 1) * (1 - cells.caught)[:, :, None],
                self._passed - self._at_risk * cells.passing[:, None, :],
            ],
            axis=2,
        )
        summed = np.einsum("rd,rdk->rk", cells.seen * self._watched, slopes)
        blocks = (slopes * recaptures[:, :, None]).transpose(0, 2, 1) @ slopes
        weights = self._unseen / self._missed(cells.seen) ** 2
        blocks += weights[:, None, None] * summed[:, :, None] * summed[:, None, :]
        matrix = np.zeros((self.size, self.size))
        np.add.at(matrix, (self._places[:, :, None], self._places[:, None, :]), blocks)
        run = np.arange(self.strata)
        trap = run + self.strata
        matrix[run, run] += expected
        matrix[run, trap] = matrix[trap, run] = expected * (1 - efficiency)
        matrix[trap, trap] += expected * (1 - efficiency) ** 2

        residuals = self._recaptured - recaptures
        by_stratum = self.catch - expected + residuals.ravel() @ self._to_strata
        travel = cells.passing * (1 - cells.passing) * (residuals @ self._at_risk)
        rest = [np.zeros(self.strata), by_stratum * efficiency * (1 - efficiency), travel.ravel()]
        return matrix, np.concatenate(rest)

    def travel_shares(self, latent: Floats) -> Floats:
        """For each release, the share of its fish that pass after 0, 1, 2, ... strata."""
        return self._shares(self._passing(latent))

    def _passing(self, latent: Floats) -> Floats:
        logits = latent[..., 2 * self.strata :]
        return logistic(logits).reshape(*latent.shape[:-1], self.releases, self.delays)

    def _shares(self, passing: Floats) -> Floats:
        shares = np.ones((*passing.shape[:-1], self.delays + 1))
        for delay in range(self.delays):
            shares[..., delay + 1] = shares[..., delay] * (1 - passing[..., delay])
            shares[..., delay] *= passing[..., delay]
        return np.maximum(shares, 1e-200)

    def _recaptures(self, latent: Floats, efficiency: Floats) -> _Recaptures:
        passing, caught = self._passing(latent), efficiency[..., self._passage]
        return _Recaptures(self._shares(passing) * caught if self.delays else caught, passing, caught)

    def _missed(self, seen: Floats) -> Floats:
        return np.maximum(1 - np.einsum("...rd,rd->...r", seen, self._watched.astype(float)), 1e-14)

    def _expected_recaptures(self, seen: Floats) -> Floats:
        return (self._unseen / self._missed(seen))[..., None] * seen * self._watched
