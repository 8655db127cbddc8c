"""Add up the fish handled."""

from collections import defaultdict

import numpy as np

from estimation.results import Caution
from weirlog.analysis.kind import Headline, Json, Outcome, given_cautions
from weirlog.jobs.progress import Progress
from weirlog.studies.sampling.gather import SHEETS, TALLIES
from weirlog.studies.sampling.result import HandledDay, SamplingResult


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    running: dict[str, int] = defaultdict(int)
    days = []
    for date, sheet, fish in inputs["days"]:
        running[sheet] += fish
        days.append(HandledDay(date=date, sheet=sheet, fish=fish, cumulative=running[sheet]))
    for sheet, fish in inputs.get("by_year", {}).items():
        running[sheet] += fish
    tallies = {name: inputs["tallies"][f"n_{name}"] for name in TALLIES}
    limit, cautions = inputs["broodstock_limit"], given_cautions(inputs)
    if limit is not None and tallies["broodstock"] > limit:
        message = f"{tallies['broodstock']:,} fish were taken for broodstock, over the limit of {limit:,}."
        cautions.append(Caution("broodstock_over_limit", f"{message} Tell the crew to stop."))
    parts = [(SHEETS[sheet].lower(), running[sheet]) for sheet in SHEETS if sheet in running]
    headline = Headline(
        label="Fish handled", estimate=sum(running.values()), parts=parts if len(parts) > 1 else ()
    )
    result = SamplingResult(
        days=days,
        tallies=tallies,
        undated=inputs["undated"],
        is_main_work=inputs["is_main_work"],
        scale_goal=inputs["scale_goal"],
        broodstock_limit=limit,
    )
    return Outcome.of(result, headline if result.is_main_work else None, cautions)
