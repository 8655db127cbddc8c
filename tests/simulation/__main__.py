"""Run seeded histories, or replay stories. A failure is cut down to a short story, which is printed."""

import argparse
import os
import sys
import time
from pathlib import Path

import django

from tests.simulation.steps import lines_of
from tests.simulation.stories import shrunk, story_of
from tests.simulation.tablets import TABLET_CODE


def arguments():
    parser = argparse.ArgumentParser(prog="python -m tests.simulation", description=__doc__)
    parser.add_argument("stories", nargs="*", type=Path, help="files to replay, with one step a line")
    parser.add_argument(
        "--seeds", type=seed_range, default=range(0), help="one seed, or a range such as 0:2000"
    )
    parser.add_argument("--postgres", metavar="URL", help="put the server on PostgreSQL, in a new database")
    parser.add_argument("--tablet-code", default=TABLET_CODE, help="another release's static/field folder")
    parser.add_argument("--failures", type=int, default=3, help="stop after this many (default: 3)")
    parser.add_argument("--no-shrinking", action="store_true", help="print only what is wrong")
    given = parser.parse_args()
    if not (given.stories or given.seeds):
        parser.error("Give --seeds, or a story's file.")
    return given


def seed_range(text):
    first, _, end = text.partition(":")
    return range(int(first), int(end or int(first) + 1))


def report(stage, name, story, failure, *, shrink):
    print(f"\n# {name} fails.", flush=True)
    if shrink:
        kind = failure.kind
        story = shrunk(story, lambda shorter: getattr(stage.failure_of(shorter), "kind", None) == kind)
        failure = stage.failure_of(story) or failure
        print(*story, sep="\n")
    print(*(f"# {line}" for line in str(failure).splitlines()), sep="\n", flush=True)


def main():
    given = arguments()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.simulation.settings"
    django.setup()
    from tests.simulation.stage import Stage

    stories = {str(path): lines_of(path.read_text(encoding="utf-8")) for path in given.stories}
    stories |= {f"Seed {seed}": story_of(seed) for seed in given.seeds}
    passed = failed = 0
    with Stage(given.postgres, given.tablet_code) as stage:
        started = time.process_time()
        for name, story in stories.items():
            if failure := stage.failure_of(story):
                failed += 1
                report(stage, name, story, failure, shrink=not given.no_shrinking)
            else:
                passed += 1
            if failed == given.failures:
                break
            if (passed + failed) % 100 == 0:
                print(f"# {passed + failed:,} of {len(stories):,} are done.", flush=True)
    seconds = time.process_time() - started
    print(f"\n{passed:,} passed and {failed:,} failed, in {seconds:.0f} s of Python's processor time.")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
