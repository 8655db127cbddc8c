"""Measure, and print each figure beside its target."""

import time
from collections.abc import Callable

import numpy as np


def durations(action: Callable[[], object], *, repeats: int) -> list[float]:
    """Seconds for each of several calls."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - start)
    return seconds


def median_seconds(action: Callable[[], object], *, repeats: int = 5) -> float:
    """The median time of a call, after one that warms the caches."""
    action()
    return float(np.median(durations(action, repeats=repeats)))


def show(
    name: str, value: float, unit: str, *, under: float | None = None, over: float | None = None
) -> None:
    verdict = ""
    if under is not None:
        verdict = f"target under {under:g}: {'met' if value < under else 'MISSED'}"
    if over is not None:
        verdict = f"target over {over:g}: {'met' if value > over else 'MISSED'}"
    print(f"{name:<68}{value:>10.3f} {unit:<6} {verdict}", flush=True)
