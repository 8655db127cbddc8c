"""Bias of the recommended two-event model on simulated seasons, beside that of always pooling."""

import argparse
from collections import Counter
from typing import Any

import numpy as np

from estimation import simulate_two_event, two_event

RUN = 10_000
SCENARIOS: dict[str, dict[str, Any]] = {
    "None": {},
    "Size selectivity": {"size_selectivity": 0.5},
    "Sex selectivity": {"sex_selectivity": 2.5},
    "Poor mixing": {"poor_mixing": 3},
    "Tag loss": {"tag_loss": 0.2},
}


def table_row(name: str, seasons: int) -> str:
    recommended, pooled = [], []
    models: Counter[str] = Counter()
    for seed in range(seasons):
        fish = simulate_two_event(RUN, rng=seed, **SCENARIOS[name]).fish
        result = two_event(fish, replicates=0, rng=seed)
        recommended.append(result.estimate)
        pooled.append(result.alternatives["pooled"].estimate or 0)
        models[result.model] += 1
    ((model, times),) = models.most_common(1)
    biases = " | ".join(f"{np.mean(estimates) / RUN - 1:+.1%}" for estimates in (recommended, pooled))
    return f"| {name} | {biases} | {model} ({times / seasons:.0%}) |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seasons", type=int, default=300, help="for each scenario")
    seasons = parser.parse_args().seasons
    print("Target: the recommended model within 5% of the truth on average.\n")
    print("| Violation | Bias, recommended | Bias, always pooled | Usual model |")
    print("|---|---|---|---|")
    for name in SCENARIOS:
        print(table_row(name, seasons), flush=True)


if __name__ == "__main__":
    main()
