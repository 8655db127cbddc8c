"""Make one file. The command and the job both come here."""

import time
from collections.abc import Mapping
from typing import IO

from django.utils.module_loading import import_string

from estimation.errors import EstimationError
from weirlog.analysis.freshness import freshness_of
from weirlog.analysis.kind import NotReady
from weirlog.exports.formats import FORMATS, STRATA
from weirlog.exports.order import Order
from weirlog.jobs.models import JobError
from weirlog.jobs.progress import Progress, no_progress
from weirlog.jobs.work import POLL_SECONDS, recover_abandoned, work_now
from weirlog.projects.models import Season
from weirlog.records.services import refresh_key
from weirlog.records.snapshot import snapshot
from weirlog.reports.standing import SIMULATED
from weirlog.reports.weekly import find_week, weeks_worked

# After this, the file is made from the results that there are, and says that newer ones are coming.
PATIENCE_SECONDS = 60


def checked_options(season: Season, name: str, given: Mapping[str, str]) -> dict[str, str]:
    """The options that were filled in. Raises JobError for a format or option that cannot be right."""
    if name not in FORMATS:
        raise JobError(f"There is no format {name[:40]!r}. Use one of: {', '.join(FORMATS)}.")
    options = {option: value for option, value in given.items() if value}
    for option in options.keys() - FORMATS[name].options:
        takers = [other for other, format in FORMATS.items() if option in format.options]
        raise JobError(f"The {name} format takes no {option}. Leave it out, or use: {', '.join(takers)}.")
    allowed = {"species": season.project.code_labels("species"), "strata": STRATA}
    for option in options.keys() & allowed.keys():
        if options[option] not in allowed[option]:
            known = ", ".join(allowed[option])
            raise JobError(f"There is no {option} {options[option][:40]!r}. Use one of: {known}.")
    if "week" in FORMATS[name].options:
        options["week"] = find_week(season, weeks_worked(season), options.get("week", "")).first.isoformat()
    return options


def make_file(
    season: Season, name: str, options: Mapping[str, str], stream: IO[bytes], progress: Progress = no_progress
) -> list[str]:
    """Returns what the file's reader should know. Raises JobError if the records do not allow the file."""
    chosen = FORMATS[name]
    if chosen.has_results:
        progress(0, "Bringing the analyses up to date")
        _catch_up(season)
    order = Order(season, progress=progress, **{"species": season.species, **options})
    try:
        with snapshot():
            notes = import_string(chosen.writer)(order, stream)
    except (NotReady, EstimationError) as error:
        raise JobError(str(error)) from error
    return list(dict.fromkeys([*[SIMULATED] * season.simulated, *notes]))


def _catch_up(season: Season) -> None:
    """The export runs the waiting refresh itself, since it may be holding the only worker."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while freshness_of(season, []).waiting and time.monotonic() < deadline:
        recover_abandoned()
        work_now(key=refresh_key(season))
        if freshness_of(season, []).waiting:
            time.sleep(POLL_SECONDS)
