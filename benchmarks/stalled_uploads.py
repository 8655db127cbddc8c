"""How long a tablet's sync takes while other tablets' uploads are stalled halfway."""

import contextlib
import socket
import time

from benchmarks.server import running_server, wait_for_jobs
from benchmarks.sync import FISH_A_SYNC, Tablet, fresh_season
from benchmarks.timing import show

STALLED, SYNCS, HALF_A_BODY = 50, 20, 200_000


def slowest_sync_seconds(tablet: Tablet) -> float:
    wait_for_jobs()
    durations = []
    for _ in range(SYNCS):
        start = time.perf_counter()
        tablet.sync(tablet.fish(FISH_A_SYNC))
        durations.append(time.perf_counter() - start)
    return max(durations)


def main() -> None:
    with running_server() as server, contextlib.ExitStack() as stalled:
        season = fresh_season(server)
        tablet = Tablet(server, season)
        tablet.sync([tablet.day])
        show(f"Slowest of {SYNCS} syncs", slowest_sync_seconds(tablet), "s")
        headers = {**server.headers, "Host": "127.0.0.1", "Content-Length": 2 * HALF_A_BODY}
        lines = [f"POST /api/v1/sync/{season.id}/ HTTP/1.1", *(f"{n}: {v}" for n, v in headers.items())]
        for _ in range(STALLED):
            upload = stalled.enter_context(socket.create_connection(("127.0.0.1", server.port), timeout=30))
            upload.sendall("\r\n".join([*lines, "", " " * HALF_A_BODY]).encode())
        show(f"  with {STALLED} uploads stalled", slowest_sync_seconds(tablet), "s", under=2)


if __name__ == "__main__":
    main()
