"""The study's results as Markdown, with each method beside its target."""

import math
from collections import Counter
from collections.abc import Iterable
from statistics import fmean

from benchmarks.calibration.study import Coverage, Method

MEAN_TARGET = (0.93, 0.97)
LEAST_TARGET = 0.90


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def signed(share: float) -> str:
    return f"{round(share, 3) + 0:+.1%}".replace("-", "−")


def heading(*titles: str) -> str:
    return f"{row(*titles)}\n{'|---' * len(titles)}|"


DESIGN_HEADING = heading(
    "Design", "Recaptures", "Leading", "Too low", "Too high", "± 1.96 SE", "Width", "Warned", "Refused"
)
SUMMARY_HEADING = heading(
    "Method", "Designs", "Leading, mean", "Leading, worst", "± 1.96 SE, mean", "± 1.96 SE, worst", "Target"
)


def is_judged(method: Method, coverage: Coverage) -> bool:
    # Rounded so that chance cannot excuse a design that expects exactly the threshold.
    return round(coverage.recaptures) >= method.judged_from


def design_row(method: Method, name: str, coverage: Coverage) -> str:
    shares = (coverage.leading, coverage.too_low, coverage.too_high, coverage.conventional)
    return row(
        name if is_judged(method, coverage) else f"{name} †",
        f"{coverage.recaptures:.1f}",
        *(f"{share:.1%}" for share in shares),
        "unbounded" if math.isinf(coverage.width) else f"{coverage.width:.2f}",
        f"{coverage.warned:.0%}",
        ", ".join(f"{times} `{code}`" for code, times in sorted(Counter(coverage.refusals).items())) or 0,
    )


def summary_row(method: Method, coverages: Iterable[Coverage]) -> str:
    judged = [coverage for coverage in coverages if is_judged(method, coverage)]
    if not judged:
        return row(method.title, 0, "", "", "", "", "not judged")
    leading, conventional = [c.leading for c in judged], [c.conventional for c in judged]
    met = MEAN_TARGET[0] <= fmean(leading) <= MEAN_TARGET[1] and min(leading) >= LEAST_TARGET
    shares = (fmean(leading), min(leading), fmean(conventional), min(conventional))
    return row(method.title, len(judged), *(f"{share:.1%}" for share in shares), "met" if met else "MISSED")
