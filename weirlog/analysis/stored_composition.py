"""`estimation.Composition` as it is stored, by the two-event study and by the composition study."""

from weirlog.analysis.stored import Fit, Part


class Group(Part):
    age: str | None
    sex: str | None
    length_from: int | None
    n: int
    proportion: float
    se_proportion: float | None
    fish: float | None
    se_fish: float | None
    mean_length: float | None
    se_length: float | None


class AgeGroup(Group):
    age: str


class SexGroup(Group):
    sex: str


class LengthGroup(Group):
    length_from: int


class Composition(Fit):
    strata: list[dict[str, object]]
    overall: Group
    by_age: list[AgeGroup]
    by_sex: list[SexGroup]
    by_age_and_sex: list[AgeGroup]
    by_length: list[LengthGroup]
