"""Dashboards and record tables over HTTP, for simulated seasons of 10,000 and 100,000 fish."""

import functools
import time

import numpy as np

from benchmarks.server import Server, running_server, wait_for_jobs
from benchmarks.timing import durations, show

PAGES = {
    "Dashboard": "",
    "Two-event analysis": "analysis/two-event/",
    "Fish table": "records/fish/",
    "Fish table, filtered and sorted": "records/fish/?sex=F&sort=-length",
    "Fish table, searched": "records/fish/?q=00123",
    "Fish table, page 100": "records/fish/?page=100",
    "Weir days table": "records/weir-days/",
    "Review queue": "review/",
}
TARGETS_MS = {10_000: 200, 100_000: 400}


def slow_request_ms(server: Server, path: str) -> float:
    """The 95th percentile of 40 requests, after a few that warm the server's processes."""
    seconds = durations(functools.partial(server.request, path), repeats=46)[6:]
    return float(np.percentile(seconds, 95)) * 1000


def main() -> None:
    with running_server() as server:
        from benchmarks.seasons import simulated_season

        for fish, target in TARGETS_MS.items():
            season = simulated_season(f"river-{fish}", server.user, fish)
            entered = time.perf_counter()
            wait_for_jobs()
            show(f"{fish:,} fish: checks and every analysis", time.perf_counter() - entered, "s")
            for name, path in PAGES.items():
                milliseconds = slow_request_ms(server, season.get_absolute_url() + path)
                show(f"{fish:,} fish: {name}, 95th percentile", milliseconds, "ms", under=target)


if __name__ == "__main__":
    main()
