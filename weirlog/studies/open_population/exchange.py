"""Capture histories for MARK, from today's records."""

import re
from typing import IO

from weirlog.analysis.kinds import kinds
from weirlog.exports.order import Order
from weirlog.jobs.models import JobError
from weirlog.reports.standing import SIMULATED
from weirlog.studies.open_population.gather import season_histories

_NOT_RELEASED = 2


def mark(order: Order, stream: IO[bytes]) -> list[str]:
    if order.species not in kinds()["open_population"].species_in(order.season):
        raise JobError(
            f"The season has no open-population study of {order.species}. Give each capture event its "
            "occasion, or use the spas format for a two-event study."
        )
    found = season_histories(order.season, order.species)
    about = [f"{order.season}, {order.species}", *[SIMULATED] * order.season.simulated]
    about += [f"Occasion {n}: {each.first} to {each.last}" for n, each in enumerate(found.occasions, start=1)]
    lines = [_comment(text) for text in (*about, "A negative frequency is a loss on the last capture")]
    for fish in found.fish:
        history = "".join("1" if code else "0" for code in fish.codes)
        frequency = -fish.count if _NOT_RELEASED in fish.codes else fish.count
        lines.append(f"{_comment(fish.tag or 'no tag')} {history} {frequency};")
    stream.write("".join(f"{line}\r\n" for line in lines).encode("ascii", "replace"))
    counts = f"Occasions: {len(found.occasions)}. Fish: {sum(fish.count for fish in found.fish):,}."
    return [counts, *(caution.message for caution in found.warnings)]


def _comment(text: str) -> str:
    """Users' text must not end the comment, open another, or end a record."""
    safe = re.sub(r"[*;\x00-\x1f]", " ", text)
    return f"/* {safe} */"
