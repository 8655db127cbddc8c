"""Input for the programs that biometricians use: MARK, SPAS and BTSPAS. They take today's records."""

import re
from typing import IO, Any

from estimation.experiment.counting import who_counts
from estimation.experiment.groups import whole_run
from estimation.experiment.layouts import Crosstab, layouts
from estimation.experiment.table import read_fish
from weirlog.analysis.kinds import kinds
from weirlog.analysis.kinds.open_population import season_histories
from weirlog.analysis.kinds.trap import season_strata
from weirlog.analysis.kinds.two_event.options import engine_options
from weirlog.exports.order import Order, csv_bytes, write_csv
from weirlog.jobs.models import JobError
from weirlog.reports.standing import SIMULATED

_NOT_RELEASED = 2


def mark(order: Order, stream: IO[bytes]) -> list[str]:
    if order.species not in kinds()["open_population"].species_in(order.season):
        raise JobError(
            f"The season has no open-population study of {order.species}. Give each capture event its "
            "occasion, or use the spas format for a two-event study."
        )
    found = season_histories(order.season, order.species)
    about = [f"{order.season}, {order.species}", *[SIMULATED] * order.season.simulated]
    about += [f"Occasion {n}: {each.first} to {each.last}" for n, each in enumerate(found.occasions, start=1)]
    lines = [_comment(text) for text in (*about, "A negative frequency is a loss on the last capture")]
    for fish in found.fish:
        history = "".join("1" if code else "0" for code in fish.codes)
        frequency = -fish.count if _NOT_RELEASED in fish.codes else fish.count
        lines.append(f"{_comment(fish.tag or 'no tag')} {history} {frequency};")
    stream.write("".join(f"{line}\r\n" for line in lines).encode("ascii", "replace"))
    counts = f"Occasions: {len(found.occasions)}. Fish: {sum(fish.count for fish in found.fish):,}."
    return [counts, *(caution.message for caution in found.warnings)]


def _comment(text: str) -> str:
    """Users' text must not end the comment, open another, or end a record."""
    safe = re.sub(r"[*;\x00-\x1f]", " ", text)
    return f"/* {safe} */"


def spas(order: Order, stream: IO[bytes]) -> list[str]:
    table = _recoveries(order)
    recaptures = table.all_recaptures()
    never_recovered = table.marked - recaptures.sum(axis=1)
    if never_recovered.min() < 0:
        stratum = table.rows[never_recovered.argmin()]
        raise JobError(f"Release stratum {stratum} has more recaptures than marks. Check the marks recorded.")
    first, *others = [
        *([*row, never] for row, never in zip(recaptures.tolist(), never_recovered.tolist(), strict=True)),
        [*table.unmarked.tolist(), 0],
    ]
    stream.write(csv_bytes(first, others))
    notes = [
        f"Rows: {'; '.join(table.rows)}; then the unmarked fish.",
        f"Columns: {'; '.join(table.columns)}; then the marks never recovered.",
    ]
    if untraced := int(table.untraced.sum()):
        notes.append(f"Recaptures of unknown origin, shared among the rows like the others: {untraced:,}.")
    if order.season.analyses.filter(kind="radio", species=order.species).exists():
        notes.append("The marks are not corrected for radio-tagged fish that left.")
    return notes


def _recoveries(order: Order) -> Crosstab:
    """Of the fish that the season's analysis counts, before any pooling."""
    season, kind = order.season, kinds()["two_event"]
    analysis = season.analyses.filter(kind=kind.name, species=order.species).first()
    options = kind.options(season, analysis.options if analysis else {})
    handled = read_fish(kind.gather(season, order.species, options)["fish"])
    fish = who_counts(handled, engine_options(options)["rules"])[0]
    if not fish.recaptured.any():
        raise JobError("No marked fish has been recaptured yet, so there is no table. Enter the recaptures.")
    for layout in layouts(fish, options["release_strata"], options["recovery_strata"]):
        if layout.name == order.strata:
            table = layout.crosstab(fish, whole_run(fish))
            if not table.recaptures.any():
                raise JobError("No recapture's tag or mark tells its release stratum. Enter the marks seen.")
            return table
    raise JobError(
        f"The fish do not differ in {order.strata}, so there are no strata. Choose the other kind of strata, "
        "or enter each capture event's date and location."
    )


def btspas(order: Order, stream: IO[bytes]) -> list[str]:
    strata = season_strata(order.season, order.species)
    delays = len(strata.recaptured[0])
    names = ["m2"] if delays == 1 else [f"m2_{delay}" for delay in range(delays)]
    columns = zip(strata.first_days, strata.released, strata.recaptured, strata.unmarked, strict=True)
    rows: list[dict[str, Any]] = [
        {
            "time": index,
            "first_day": first_day.isoformat(),
            "n1": released,
            **{name: _or_na(count) if released else 0 for name, count in zip(names, recaptured, strict=True)},
            "u2": _or_na(unmarked),
        }
        for index, (first_day, released, recaptured, unmarked) in enumerate(columns, start=1)
    ]
    write_csv(stream, rows)
    return [f"Strata: {len(rows)}. Days in each: {len(strata.days[0])}. NA is unknown."]


def _or_na(count: int | None) -> int | str:
    return "NA" if count is None else count
