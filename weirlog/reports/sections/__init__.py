"""What each kind of analysis has to say: the `SECTION` in each study's `report`."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from weirlog.analysis.models import Run
from weirlog.projects.models import Project
from weirlog.registry import study_modules
from weirlog.reports.blocks import Block
from weirlog.reports.week_parts import WeekInHand, WeekPart


@dataclass(frozen=True)
class RunToDate:
    """A run that is under way, with the same date in earlier years, oldest first. `words` names it."""

    words: str
    fish: float
    earlier: Sequence[float]


@dataclass(frozen=True, kw_only=True)
class Section:
    """Pages call `results` on each request, so it only lays out the stored result.

    `methods` are those that the run really used, with their equations and references. `appendices` are long
    tables, and may read the run's inputs. The rest are a study's part, if any, in the project's page, the
    dashboard and the weekly update. An `is_background` section is no method, and is kept short in a report.
    """

    results: Callable[[Run], list[Block]]
    methods: Callable[[Run], list[Block]]
    appendices: Callable[[Run], list[Block]] = lambda run: []
    across_years: Callable[[Project, str], list[Block]] = lambda project, species: []
    to_date: Callable[[Run], RunToDate | None] = lambda run: None
    weekly: Callable[[WeekInHand], WeekPart] = lambda week: WeekPart()
    estimates_weekly: bool = False
    is_background: bool = False


@functools.cache
def sections() -> dict[str, Section]:
    return {name: module.SECTION for name, module in study_modules("report").items()}


def section_of(kind: str) -> Section:
    return sections()[kind]
