"""`weirlog export` from start to exit: each demo's report, and a simulated season of 100,000 fish."""

import multiprocessing
import os
import tempfile
from pathlib import Path

from benchmarks.commands import run_command, settings_for, show_run
from benchmarks.timing import show
from weirlog.installation.opening import open_installation

FISH = 100_000


def enter_seasons(home: Path) -> list[tuple[str, int]]:
    """Each project's name and latest year. The last is the large one."""
    os.environ.update(settings_for(home))
    open_installation()
    from benchmarks.seasons import simulated_season
    from weirlog.accounts.models import User
    from weirlog.demo import PROJECTS, load_demo
    from weirlog.projects.models import Season

    large = simulated_season("large", User.objects.create(username="benchmark"), FISH)
    load_demo()
    latest = [Season.objects.filter(project__slug=slug)[0] for slug in PROJECTS]
    return [(season.project.slug, season.year) for season in (*latest, large)]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        # A child's peak memory starts from its parent's, so the records are entered in another process.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            *demos, large = pool.apply(enter_seasons, (home,))

        def export(slug: str, year: int, name: str) -> tuple[str, ...]:
            return "export", slug, str(year), "--format", name, "--output", str(home / f"{slug}-{name}")

        for slug, year in demos:
            show(
                f"Word report of {slug}",
                run_command(home, *export(slug, year, "docx")).seconds,
                "s",
                under=15,
            )
        for name in ("docx", "xlsx", "csv", "asl-sasap", "archive"):
            show_run(
                f"Export {FISH:,} fish as {name}", run_command(home, *export(*large, name)), under_seconds=15
            )


if __name__ == "__main__":
    main()
