"""Speed of the capture-history bootstrap and of the whole two-event decision."""

from functools import partial

import numpy as np

from benchmarks.timing import durations, median_seconds, show
from estimation import simulate_two_event, two_event
from estimation.history_bootstrap import bootstrap_histories

REPLICATES = 10_000


def bootstrap_over_bare_draw(run: int) -> float:
    marked = inspected = run // 20
    recaptured = run // 400
    shares = np.array([recaptured, marked - recaptured, inspected - recaptured, 0]) / run
    rng = np.random.default_rng(1)
    bare = partial(rng.multinomial, run, shares, REPLICATES)
    ours = partial(bootstrap_histories, [(marked, inspected, recaptured)], replicates=REPLICATES, rng=rng)
    # The two take turns, so that other work on the machine slows both alike.
    pairs = [durations(ours, repeats=1) + durations(bare, repeats=1) for _ in range(200)]
    return float(np.divide(*np.min(pairs, axis=0)))


def main() -> None:
    for run in (2_400, 24_000, 24_000_000):
        name = f"10,000 bootstraps over a bare multinomial draw, N = {run:,}"
        show(name, bootstrap_over_bare_draw(run), "times", under=1.5)
    for label, violations in (
        ("no violation", {}),
        (
            "every violation",
            {"size_selectivity": 0.4, "sex_selectivity": 2, "poor_mixing": 2, "tag_loss": 0.1},
        ),
    ):
        for rows, target in ((10_000, 1), (100_000, None)):
            fish = simulate_two_event(round(rows / 0.3), rng=1, **violations).fish
            seconds = median_seconds(partial(two_event, fish, rng=1), repeats=3)
            show(f"Two-event decision, {len(fish):,} fish, {label}", seconds, "s", under=target)


if __name__ == "__main__":
    main()
