"""A season's estimate from all releases together, and from each treatment group alone."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from scipy.special import chdtrc

from estimation.errors import EstimationError
from estimation.results import Caution, HypothesisTest, Stratum
from estimation.smolt.expansion import TrapEstimate
from estimation.smolt.fall_back import Available
from estimation.smolt.schedule import Release, ReleaseStratum, TrapCheck, release_strata
from estimation.smolt.trap import MIN_RECAPTURES, equal_efficiency, trap
from estimation.text_tables import text_table

GROUP_ALPHA = 0.05


@dataclass(frozen=True, kw_only=True)
class TrapSeason(TrapEstimate):
    """The estimate from all releases. `groups` has each treatment's own, where there are several."""

    groups: Mapping[str, TrapEstimate]

    def sections(self) -> list[str]:
        rows = [
            {"group": name, "estimate": group.estimate, "se": group.se, "interval": group.interval}
            for name, group in self.groups.items()
        ]
        return [*super().sections(), text_table(rows) if rows else ""]


def trap_season(
    checks: Sequence[TrapCheck],
    releases: Sequence[Release],
    *,
    model: str = "carlson",
    min_recaptures: int = MIN_RECAPTURES,
    break_after: Sequence[datetime.date] = (),
    available: Available | None = None,
    replicates: int | None = None,
    level: float = 0.95,
    rng: np.random.Generator | int | None = None,
) -> TrapSeason:
    """Estimate the run by `carlson` or `simple`, with strata that run from one release to the next.

    Each group's strata follow that group's own releases. Strata are numbered, and carry their dates. The
    tests ask whether efficiency is equal over time, and whether groups released together share one.
    `available` is as for `trap`.

    >>> from datetime import datetime
    >>> checks = [TrapCheck(datetime(2002, 6, day, 8), 100) for day in range(1, 7)]
    >>> releases = [Release(datetime(2002, 6, 1, 12), 99, 19), Release(datetime(2002, 6, 4, 12), 99, 9)]
    >>> [(s.details["unmarked"], round(s.estimate)) for s in trap_season(checks, releases).strata]
    [(400, 2000), (200, 2000)]
    """
    if model == "spline":
        raise EstimationError("The spline model needs strata of equal length. Give them to trap().")
    generator = np.random.default_rng(rng)

    def estimate(chosen: Sequence[Release]) -> TrapEstimate:
        strata = release_strata(checks, chosen, break_after=break_after)
        result = trap(
            [stratum.released for stratum in strata],
            [stratum.recaptured for stratum in strata],
            [stratum.unmarked for stratum in strata],
            model=model,
            min_recaptures=min_recaptures,
            break_after=[number for number, stratum in enumerate(strata, 1) if stratum.last],
            available=available,
            replicates=replicates,
            level=level,
            rng=generator,
        )
        return _dated(cast(TrapEstimate, result), strata)

    pooled = estimate(releases)
    names, groups = sorted({release.group for release in releases}), {}
    cautions = [*pooled.warnings, *_gaps(checks, pooled)]
    for name in names if len(names) > 1 else ():
        try:
            groups[name] = estimate([release for release in releases if release.group == name])
        except EstimationError as error:
            cautions.append(Caution("group_not_estimated", f"Group {name} has no estimate. {error}"))
    among_groups = _group_tests(release_strata(checks, releases, break_after=break_after), generator)
    if among_groups and (among_groups[-1].p or 0) < GROUP_ALPHA:
        cautions.append(
            Caution(
                "groups_differ",
                "Groups released together were recaptured at different rates, so not all can match the "
                "unmarked fish, and the pooled interval is too narrow. Compare the groups, and prefer "
                "the one released when and where the run migrates.",
            )
        )
    over_time = [
        replace(group.tests[0], name=f"{group.tests[0].name}: {name}") for name, group in groups.items()
    ]
    changes = {"tests": (*pooled.tests, *over_time, *among_groups), "warnings": tuple(cautions)}
    return TrapSeason(**{**vars(pooled), **changes}, groups=groups)


def _dated(result: TrapEstimate, strata: Sequence[ReleaseStratum]) -> TrapEstimate:
    def dated(stratum: Stratum, members: Sequence[str]) -> Stratum:
        first, last = strata[int(members[0]) - 1].checks[0], strata[int(members[-1]) - 1].checks[-1]
        days = {"first_day": first.time.date(), "last_day": last.time.date()}
        return replace(stratum, details={**days, **stratum.details})

    return replace(result, strata=tuple(map(dated, result.strata, result.members)))


def _gaps(checks: Sequence[TrapCheck], pooled: TrapEstimate) -> Iterable[Caution]:
    missed = sum(check.unmarked is None for check in checks)
    if missed and not any(caution.code == "unknown_catch" for caution in pooled.warnings):
        yield Caution(
            "unknown_catch",
            f"The catch is unknown at {missed} of {len(checks)} checks, so the total leaves out the fish "
            "that passed then and is too low. Use the spline model, which estimates them.",
        )


def _group_tests(strata: Sequence[ReleaseStratum], rng: np.random.Generator) -> list[HypothesisTest]:
    """A test in each stratum that has several groups, and last their sum."""
    tests = []
    for number, stratum in enumerate(strata, 1):
        counts: dict[str, np.ndarray] = {}
        for release in stratum.releases:
            counts[release.group] = counts.get(release.group, 0) + np.array(
                [release.released, release.recaptured]
            )
        released, recaptured = np.reshape(list(counts.values()), (-1, 2)).T
        name = f"Equal efficiency of groups: stratum {number}"
        if (test := equal_efficiency(name, list(counts), released, recaptured, rng)).df:
            tests.append(test)
    if not tests:
        return []
    statistic, df = sum(test.statistic or 0 for test in tests), sum(test.df or 0 for test in tests)
    overall = HypothesisTest(
        "Equal efficiency of groups: all strata", statistic, df, float(chdtrc(df, statistic))
    )
    return [*tests, overall]
