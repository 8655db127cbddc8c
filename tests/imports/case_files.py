"""Invented files in the layouts that crews and agencies use, and what each one holds."""

from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parent / "cases"
BOTH_REDS = {"map:Reds thru gate": "count", "map:Reds handled": "count"}
WATCHED = {"empty-days": "watched"}


class Case(NamedTuple):
    """`holds` gives sums, each under a field and the values that pick its records."""

    number: int
    layout: str
    answers: dict
    holds: dict

    @property
    def path(self):
        return next(FOLDER.glob(f"{self.number:02}-*"))

    def __str__(self):
        return f"{self.number:02} {self.layout}"


def of(species, **answers):
    return {"set:species": species, **answers}


BY_YEAR = {"count year=2021": 328, "count year=2022": 306, "count year=2023": 388}
# File 18 gives weeks by number and no date, so it can be estimated from but not stored.
CASES = [
    Case(
        1,
        "counts",
        BOTH_REDS,
        {"count species=sockeye": 1515, "count species=pink": 23, "count species=chum": 3},
    ),
    Case(2, "trap-catch", {}, {"count kind=unmarked": 528, "count kind=dead": 7}),
    Case(3, "counts", of("coho"), {"count": 259, "count maturity=jack": 11}),
    Case(4, "counts", of("sockeye"), {"count": 2500}),
    Case(5, "counts", {}, {"count kind=passed_up": 95, "count kind=passed_down": 11}),
    Case(6, "counts", {}, {"count basis=counted": 745, "count basis=estimated": 535}),
    Case(7, "surveys", {}, {"redds": 7}),
    Case(8, "counts", {}, {"count": 6}),
    Case(9, "trap-releases", {}, {"released": 900, "recaptured": 98}),
    Case(10, "counts", of("sockeye"), BY_YEAR),
    Case(11, "counts", of("sockeye"), BY_YEAR),
    Case(12, "counts", WATCHED, {"count": 10}),
    Case(13, "counts", WATCHED, {"count": 10, "count date=2025-05-09": 3}),
    Case(14, "counts", of("coho"), {"count": 320}),
    Case(15, "surveys", of("coho"), {"live": 107, "dead": 27, "redds": 22}),
    Case(16, "counts", {}, {"count": 579}),
    Case(17, "counts", {}, {"count species=sockeye": 630, "count species=pink": 112}),
    Case(19, "fish", {}, {"count year=2022 date=None": 3, "count year=2023 date=None": 3}),
    Case(20, "counts", {}, {"count origin=wild": 153, "count origin=hatchery": 52, "count species=chum": 6}),
    Case(
        21,
        "counts",
        {},
        {
            "count adipose_clipped=True": 23,
            "count adipose_clipped=False": 54,
            "count sex=F": 41,
            "count sex=M": 36,
        },
    ),
    Case(22, "surveys", {}, {"redds": 6}),
    Case(23, "trap-releases", of("coho"), {"released year=2024": 60, "released year=2025": 1400}),
    Case(24, "trap-releases", of("coho"), {"recaptured year=2024": 53, "recaptured year=2025": 45}),
]
