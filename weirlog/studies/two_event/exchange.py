"""The table of recoveries for SPAS, from today's records."""

from typing import IO

from estimation.experiment.counting import Counted, count_fish
from estimation.experiment.groups import whole_run
from estimation.experiment.layouts import Crosstab, layouts
from estimation.experiment.table import read_fish
from weirlog.analysis.kinds import kinds
from weirlog.exports.order import Order, csv_bytes
from weirlog.jobs.models import JobError
from weirlog.studies.two_event.options import engine_options


def spas(order: Order, stream: IO[bytes]) -> list[str]:
    table, counted = _recoveries(order)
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
    if counted.fish.repeat.any():
        notes.append(
            "Unmarked fish could be met twice, so the recaptures are first captures, and each column's "
            "unmarked fish are reduced in the same proportion."
        )
    if counted.fish.double_tagged.any():
        notes.append("The marks are not corrected for lost tags.")
    if order.season.analyses.filter(kind="radio", species=order.species).exists():
        notes.append("The marks are not corrected for radio-tagged fish that left.")
    return notes


def _recoveries(order: Order) -> tuple[Crosstab, Counted]:
    """Of the fish that the season's analysis counts, before any pooling."""
    season, kind = order.season, kinds()["two_event"]
    analysis = season.analyses.filter(kind=kind.name, species=order.species).first()
    options = kind.options(season, analysis.options if analysis else {})
    inputs = kind.gather(season, order.species, options)
    counted = count_fish(read_fish(inputs["fish"]), engine_options(options, inputs)["rules"])
    fish = counted.fish
    if not fish.recaptured.any():
        raise JobError("No marked fish has been recaptured yet, so there is no table. Enter the recaptures.")
    for layout in layouts(fish, options["release_strata"], options["recovery_strata"]):
        if layout.name == order.strata:
            table = layout.crosstab(fish, whole_run(fish))
            if not table.recaptures.any():
                raise JobError("No recapture's tag or mark tells its release stratum. Enter the marks seen.")
            return table, counted
    raise JobError(
        f"The fish do not differ in {order.strata}, so there are no strata. Choose the other kind of strata, "
        "or enter each capture event's date and location."
    )
