"""Make an analysis's next run."""

import datetime
import hashlib
import json
import logging
import zlib
from typing import Any

import numpy as np
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone

from estimation.errors import EstimationError
from estimation.results import plain
from estimation.version import __version__
from weirlog.analysis.kind import Json, NotReady, Outcome
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis, Run
from weirlog.jobs.progress import Progress, no_progress
from weirlog.jobs.work import fault_message

logger = logging.getLogger(__name__)

# One seed for all, so that the same records give the same numbers in any installation.
SEED = 1


def update_analysis(analysis: Analysis, progress: Progress = no_progress) -> bool:
    """Run it if its inputs or options have changed, and say whether it did.

    A failure is recorded on the analysis, and leaves the last good run in place.
    """
    kind = kinds()[analysis.kind]
    problem, failed, run = "", False, None
    try:
        options = kind.options(analysis.season, analysis.options)
        inputs = _json_text(kind.gather(analysis.season, analysis.species, options))
        setting = json.dumps([options, analysis.reason, __version__], sort_keys=True)
        digest = hashlib.sha256((setting + inputs).encode()).hexdigest()
        if not Analysis.objects.filter(id=analysis.id, latest_run__digest=digest).exists():
            outcome = kind.compute(json.loads(inputs), options, np.random.default_rng(SEED), progress)
            run = _run_of(analysis, outcome, inputs, options, digest)
    except NotReady as waiting:
        problem = str(waiting)
    except EstimationError as error:
        problem, failed = str(error), True
    except (OperationalError, InterfaceError):
        raise
    except Exception as error:
        logger.exception("The %s analysis of %s failed", analysis.kind, analysis.season)
        problem, failed = fault_message(error), True
    if run or (problem, failed) != (analysis.problem, analysis.failed):
        with transaction.atomic():
            if run:
                run.save()
                analysis.latest_run = run
                _thin_out(analysis)
            analysis.problem, analysis.failed = problem, failed
            analysis.save(update_fields=["latest_run", "problem", "failed"])
    return run is not None


def repeat(run: Run) -> Outcome:
    """Compute a run again from what it stored."""
    return kinds()[run.analysis.kind].compute(
        run.inputs, run.options, np.random.default_rng(run.seed), no_progress
    )


def _json_text(value: Any) -> str:
    # The encoder calls `plain` only for what it cannot write itself, which keeps large tables quick.
    return json.dumps(value, default=plain, allow_nan=False, separators=(",", ":"))


def _run_of(analysis: Analysis, outcome: Outcome, inputs: str, options: Json, digest: str) -> Run:
    return Run(
        analysis=analysis,
        created_at=timezone.now(),
        options=options,
        reason=analysis.reason,
        seed=SEED,
        engine_version=__version__,
        digest=digest,
        headline=plain(outcome.headline),
        warnings=plain(outcome.warnings),
        packed_inputs=zlib.compress(inputs.encode()),
        packed_result=zlib.compress(_json_text(plain(outcome.result)).encode()),
    )


def _thin_out(analysis: Analysis) -> None:
    """A tablet that syncs each fish makes hundreds of runs a day. Of past days, keep each setting's last."""
    yesterday = timezone.now() - datetime.timedelta(days=1)
    kept, spare = set(), []
    old = analysis.runs.filter(created_at__lt=yesterday).values_list("id", "created_at", "options", "reason")
    for run_id, created_at, options, reason in old:
        key = (created_at.date(), json.dumps(options, sort_keys=True), reason)
        if key in kept:
            spare.append(run_id)
        kept.add(key)
    final = Analysis.objects.filter(id=analysis.id, final_run__isnull=False).values("final_run")
    Run.objects.filter(id__in=spare[:500]).exclude(id__in=final).only("id").delete()
