"""Hand a weir's days to the engine, from a season or from a file."""

from collections.abc import Sequence

import numpy as np

from estimation import Passage, passage
from weirlog.rules.passage import Line


def season_passage(
    days: Sequence[Line], fill: str, rng: np.random.Generator | int, tails: Sequence[str | None] = ()
) -> Passage:
    """Days before a weir goes in or after it comes out are not missed days, unless the curve fills them."""
    operating = [day["date"] for day in days if day["status"] != "not_operating" or day["estimated"]]
    if fill != "curve":
        days = [day for day in days if operating and operating[0] <= day["date"] <= operating[-1]]
    counts = {day["date"]: day["counted"] for day in days}
    if fill == "curve":
        counts = dict.fromkeys(filter(None, tails)) | counts
    estimated = {day["date"]: day["estimated"] for day in days if day["estimated"] is not None}
    # A partial day that the crew has already made up for is not filled again.
    partial = [day["date"] for day in days if day["status"] == "partial" and not day["estimated"]]
    return passage(
        counts, counts.values(), partial=partial, estimated=estimated, net=True, fill=fill, rng=rng
    )
