"""Find a pooling of occasions under which a Jolly-Seber model can be fitted."""

import numpy as np

from estimation.errors import EstimationError
from estimation.histories import Histories
from estimation.jolly_seber_checks import FEWEST_OCCASIONS
from estimation.pools import Span, written
from estimation.results import Caution

PROPOSAL = "pooling_proposed"


class TooSparse(EstimationError):
    """Too few occasions are tied together by recaptures. `pooling` would mend that, and is "" if none would.

    `cause` is the message without its remedy, for a caller whose users ask for a pooling in their own way.
    """

    def __init__(self, cause: str, pooling: str, how: str = "pool") -> None:
        remedy = (
            f"Pooling occasions gives an estimate, if a weak one: {how} {pooling}"
            if pooling
            else "No pooling of occasions mends that. Check the tag numbers, or sample again."
        )
        super().__init__(f"{cause} {remedy}", code="no_recaptures")
        self.cause, self.pooling = cause, pooling


def proposal(pooling: str) -> list[Caution]:
    """For a weak fit that left occasions out, and so left out the fish that came and went in them."""
    message = f"To keep every occasion in the fit, pool occasions {pooling}"
    return [Caution(PROPOSAL, message)] if pooling else []


def workable_pooling(histories: Histories) -> str:
    """The shortest and most even pools that each have a recapture, and a release that is seen again.

    Whether a pool has those does not depend on the other pools, so the best are found by extending the best
    pooling of each beginning of the season. The answer is "" if there is none.
    """
    count, ties = len(histories.occasions), _ties(histories)
    # By the occasions covered and the pools used, as far as those matter: the sum of squared lengths.
    best: list[dict[int, tuple[int, list[Span]]]] = [{0: (0, [])}, *({} for _ in range(count))]
    for end in range(1, count + 1):
        for start in range(end):
            recaptured = start == 0 or ties[start, end] > ties[start, start]
            seen_again = (
                end == count or ties[end, count] - ties[end, end] > ties[start, count] - ties[start, end]
            )
            for pools, (cost, spans) in best[start].items() if recaptured and seen_again else ():
                used, total = min(pools + 1, FEWEST_OCCASIONS), cost + (end - start) ** 2
                if used not in best[end] or total < best[end][used][0]:
                    best[end][used] = total, [*spans, (start + 1, end)]
    return written(best[count].get(FEWEST_OCCASIONS, (0, []))[1])


def _ties(histories: Histories) -> np.ndarray:
    """Entry (a, b) counts the captures in the first a occasions whose fish was next caught in the first b."""
    rows, occasions = np.nonzero(histories.caught)
    again = rows[1:] == rows[:-1]
    steps = np.zeros((len(histories.occasions) + 1,) * 2, dtype=int)
    np.add.at(steps, (occasions[:-1][again] + 1, occasions[1:][again] + 1), 1)
    return steps.cumsum(axis=0).cumsum(axis=1)
