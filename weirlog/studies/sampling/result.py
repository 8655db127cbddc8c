"""What a sampling run stores."""

from weirlog.analysis.stored import IsoDate, Part, Result


class HandledDay(Part):
    date: IsoDate
    sheet: str
    fish: int
    cumulative: int


class SamplingResult(Result):
    days: list[HandledDay]
    tallies: dict[str, int]
    undated: bool
    is_main_work: bool
    scale_goal: int | None
    broodstock_limit: int | None
