"""Jobs on threads in the server, for an installation with no Redis."""

import threading

from django.db import connection

from weirlog.jobs.queue import work_arrived
from weirlog.jobs.work import work_or_wait

# Other processes, such as `weirlog import`, queue jobs too, and cannot wake these threads.
SWEEP_SECONDS = 2


def live_threads() -> int:
    return sum(thread.name == "jobs" for thread in threading.enumerate())


class JobThreads:
    """Two threads, so that an export need not wait for a bootstrap."""

    def __init__(self) -> None:
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._serve, name="jobs", daemon=True) for _ in range(2)]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._stopping.set()
        for thread in self._threads:
            work_arrived.set()
            thread.join()

    def _serve(self) -> None:
        while not self._stopping.is_set():
            work_arrived.clear()
            work_or_wait()
            work_arrived.wait(SWEEP_SECONDS)
        connection.close()
