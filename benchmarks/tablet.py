"""The field app: the size of its first load, and the time from a tap to "Saved".

Two tablets, with storage on disk and no network, take turns so that both meet the same machine noise.
One is at the day's first fish. The other has entered 5,000 on that sheet, and all are still queued.
Both have the sheet's last rows in view.
That one then goes on to the tally counters and the smolts' length grid.
"""

import contextlib
import datetime
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page, Playwright, expect, sync_playwright

from benchmarks.server import Server, running_server
from benchmarks.timing import show

FISH_IN_THE_DAY = 5000
TURNS = 20
TAPS_A_TURN = 10
CPU_SLOWDOWN = 4


def main() -> None:
    # Playwright keeps an event loop on this thread.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    with running_server() as server, sync_playwright() as playwright:
        _make_season(server)
        with _tablet(playwright, server) as first, _tablet(playwright, server) as last:
            show("First load: every file, the forms and the first sync", _loaded_kb(first), "KB", under=150)
            for page in (first, last):
                _open_weir_day(page)
            last.evaluate("count => enterFish(count)", FISH_IN_THE_DAY)
            expect(last.locator(".status")).to_contain_text(f"{FISH_IN_THE_DAY + 1:,} waiting")
            expect(last.locator(".sheet tbody tr").last).to_contain_text(str(FISH_IN_THE_DAY))
            turns = [[_taps_to_saved(page, "fish") for page in (first, last)] for _ in range(TURNS)]
            last.get_by_role("link", name="Counts").tap()
            tallies = [_taps_to_saved(last, "tally") for _ in range(TURNS)]
            _open_length_grid(last)
            lengths = [_taps_to_saved(last, "length") for _ in range(TURNS)]
    early, late = np.concatenate(turns, axis=1)
    timed = {"first fish": early, f"after {FISH_IN_THE_DAY:,}": late, "tally": tallies, "smolt": lengths}
    for name, times in timed.items():
        label = f"Tap to saved, CPU slowed {CPU_SLOWDOWN}x, {name}"
        show(f"{label}: median", np.median(times), "ms")
        show(f"{label}: p95", np.percentile(times, 95), "ms", under=100)
    show(
        "Late median over early median (1, give or take noise)",
        np.median(late) / np.median(early),
        "x",
        under=1.1,
    )


def _make_season(server: Server) -> None:
    from benchmarks.seasons import empty_season
    from weirlog.records.services import Author, writing

    season = empty_season("tablet", server.user)
    today = season.today()
    season.year, season.scale_goal, season.head_tag_on_adipose_clip = today.year, 500, True
    season.save()
    season.project.sites.create(name="Screw trap", kind="trap")
    season.tag_lots.create(first=1, last=9999, colour="yellow")
    with writing(season, Author(server.user, "desk")) as writer:
        week = {"date": today, "end_date": today + datetime.timedelta(days=6)}
        writer.create("punch_period", {**week, "mark": "LLOP"})


@contextlib.contextmanager
def _tablet(playwright: Playwright, server: Server) -> Iterator[Page]:
    from tests.fixtures.browser import CHROMIUM_FLAGS, chromium_path, sign_in

    url = f"http://127.0.0.1:{server.port}"
    options: dict[str, Any] = {"viewport": {"width": 1024, "height": 768}, "has_touch": True}
    with (
        tempfile.TemporaryDirectory() as profile,
        playwright.chromium.launch_persistent_context(
            profile, executable_path=chromium_path(), args=CHROMIUM_FLAGS, **options
        ) as context,
    ):
        sign_in(context, url, server.user)
        context.add_init_script(path=Path(__file__).with_suffix(".js"))
        page = context.pages[0]
        page.goto(f"{url}/field/")
        page.get_by_role("link", name="New weir day").wait_for()
        page.get_by_role("link", name="All sent").wait_for()
        page.evaluate("async () => { await navigator.serviceWorker.ready; }")
        yield page


def _loaded_kb(page: Page) -> float:
    """As sent: compressed, with an allowance for each reply's headers."""
    return (
        page.evaluate("performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)")
        / 1000
    )


def _open_weir_day(page: Page) -> None:
    page.context.set_offline(True)
    page.get_by_role("link", name="New weir day").tap()
    page.get_by_role("button", name="Save").tap()
    page.locator(".punch-today").wait_for()


def _open_length_grid(page: Page) -> None:
    page.evaluate("location.hash = '#/new/trap_check'")
    page.get_by_role("button", name="Save").tap()
    page.get_by_role("link", name="Lengths").tap()
    page.locator(".length-grid").wait_for()


def _taps_to_saved(page: Page, entry: str) -> list[float]:
    """Chromium slows a page by keeping a core busy, so only the tablet whose turn it is may be slowed."""
    session = page.context.new_cdp_session(page)
    session.send("Emulation.setCPUThrottlingRate", {"rate": CPU_SLOWDOWN})
    times = [_tap_to_saved(page, entry) for _ in range(TAPS_A_TURN)]
    session.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    session.detach()
    return times


def _tap_to_saved(page: Page, entry: str) -> float:
    x, y = page.evaluate("entry => readyFor(entry)", entry)
    page.touchscreen.tap(x, y)
    return page.evaluate("timed")


if __name__ == "__main__":
    main()
