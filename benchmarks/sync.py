"""Sync over HTTP. With --million, the same again with a million simulated fish stored."""

import itertools
import json
import statistics
import sys
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from benchmarks.pages import slow_request_ms
from benchmarks.server import Server, running_server, wait_for_jobs
from benchmarks.timing import show

QUEUED_FISH, TABLETS, SYNCS_A_TABLET, FISH_A_SYNC = 1000, 50, 5, 10

_names = (f"creek-{number}" for number in itertools.count())


class Tablet:
    def __init__(self, server: Server, season: Any) -> None:
        self._server, self._season = server, season
        self._id, self._sequence, self._cursor = str(uuid.uuid4()), itertools.count(1), None
        site = str(season.project.sites.get().id)
        self.day = self.operation("create", "weir_day", date=f"{season.year}-08-01", site=site)

    def operation(self, action: str, form: str, **values: Any) -> dict[str, Any]:
        ids = {"id": str(uuid.uuid4()), "record": str(uuid.uuid4()), "device": self._id}
        what = {"form": form, "action": action, "values": values}
        return {**ids, **what, "payload_version": 1, "sequence": next(self._sequence), "base_version": 0}

    def fish(self, count: int) -> list[dict[str, Any]]:
        values = {"weir_day": self.day["record"], "species": "coho", "sex": "F", "length": 600}
        return [self.operation("create", "fish", **values, tag=uuid.uuid4().hex[:10]) for _ in range(count)]

    def sync(self, operations: list[dict[str, Any]]) -> None:
        body = {"device": {"id": self._id}, "cursor": self._cursor, "operations": operations}
        reply = json.loads(self._server.request(f"/api/v1/sync/{self._season.id}/", body))
        self._cursor = reply["cursor"]
        if {result["status"] for result in reply["results"]} != {"applied"}:
            raise RuntimeError(f"Not every operation was applied: {reply['results'][:3]}")


def fresh_season(server: Server) -> Any:
    from benchmarks.seasons import empty_season

    return empty_season(next(_names), server.user)


def queue_seconds(server: Server) -> float:
    tablet = Tablet(server, fresh_season(server))
    tablet.sync([tablet.day])
    queue = tablet.fish(QUEUED_FISH)
    wait_for_jobs()
    start = time.perf_counter()
    tablet.sync(queue)
    return time.perf_counter() - start


def one_by_one_seconds(server: Server) -> float:
    season = fresh_season(server)
    tablet = Tablet(server, season)
    tablet.sync([tablet.day])
    wait_for_jobs()
    start = time.perf_counter()
    for operation in tablet.fish(QUEUED_FISH):
        server.request(
            f"/api/v1/projects/{season.project.slug}/seasons/{season.year}/fish/", operation["values"]
        )
    return time.perf_counter() - start


def crowd_seconds(server: Server) -> float:
    """Tablets share one weir day and one tally. Any error, or a fish lost or doubled, stops the benchmark."""
    from weirlog.records.reading import live_records

    def work(tablet: Tablet) -> None:
        tablet.sync([tablet.day])
        for _ in range(SYNCS_A_TABLET):
            tally = tablet.operation(
                "increment", "weir_count", weir_day=tablet.day["record"], species="coho", count=1
            )
            tablet.sync([tally, *tablet.fish(FISH_A_SYNC)])

    season = fresh_season(server)
    tablets = [Tablet(server, season) for _ in range(TABLETS)]
    wait_for_jobs()
    start = time.perf_counter()
    with ThreadPoolExecutor(TABLETS) as pool:
        list(pool.map(work, tablets))
    seconds = time.perf_counter() - start
    stored = (live_records(season, "fish").count(), live_records(season, "weir_count").get().count)
    if stored != (TABLETS * SYNCS_A_TABLET * FISH_A_SYNC, TABLETS * SYNCS_A_TABLET):
        raise RuntimeError(f"The server has {stored[0]} fish and a tally of {stored[1]}.")
    return seconds


def measure(server: Server, dashboard: str) -> dict[str, float]:
    wait_for_jobs()
    return {
        "dashboard": slow_request_ms(server, dashboard) / 1000,
        "queue": statistics.median(queue_seconds(server) for _ in range(5)),
        "crowd": crowd_seconds(server),
    }


def main() -> None:
    with running_server() as server:
        from benchmarks.seasons import simulated_season

        dashboard = simulated_season("home-river", server.user, 10_000).get_absolute_url()
        few = measure(server, dashboard)
        show(f"{QUEUED_FISH:,} queued fish synced", few["queue"], "s", under=2)
        show(
            "  times faster than posting them one by one",
            one_by_one_seconds(server) / few["queue"],
            "x",
            over=10,
        )
        show(f"{TABLETS} tablets at once, {SYNCS_A_TABLET + 1} syncs each, with no error", few["crowd"], "s")
        show("Dashboard of 10,000 fish, 95th percentile", few["dashboard"] * 1000, "ms", under=200)
        if "--million" in sys.argv:
            for _ in range(10):
                simulated_season(next(_names), server.user, 100_000)
            many = measure(server, dashboard)
            for name in few:
                show(
                    f"With a million fish stored, time of the {name} over the above",
                    many[name] / few[name],
                    "x",
                    under=1.5,
                )


if __name__ == "__main__":
    main()
