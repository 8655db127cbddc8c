"""Modules that have moved since 1.0.0 stay importable under their old names."""

import importlib
import importlib.util
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# From an old name to the modules that now hold its contents, all within `weirlog`.
# A module of a package that moved has the same name in the first of these, unless it has a row of its own.
MOVED = {
    "analysis.kinds.composition": "studies.composition studies.composition.kind",
    "analysis.kinds.composition.inputs": "studies.composition.gather studies.composition.options",
    "analysis.kinds.composition.outcome": "studies.composition.compute",
    "analysis.kinds.open_population": (
        "studies.open_population studies.open_population.kind studies.open_population.gather "
        "studies.open_population.compute"
    ),
    "analysis.kinds.passage": "studies.passage studies.passage.kind",
    "analysis.kinds.passage.first_ascents": "rules.ascents",
    "analysis.kinds.passage.inputs": "studies.passage.gather studies.passage.options",
    "analysis.kinds.passage.outcome": "studies.passage.compute",
    "analysis.kinds.radio": "studies.radio.kind studies.radio.compute studies.radio.options",
    "analysis.kinds.removals": "records.selections",
    "analysis.kinds.sampling": "studies.sampling.kind studies.sampling.gather",
    "analysis.kinds.smolt_adult": "studies.smolt_adult.kind",
    "analysis.kinds.surveys": "studies.surveys studies.surveys.kind",
    "analysis.kinds.trap": "studies.trap studies.trap.kind",
    "analysis.kinds.trap.inputs": "studies.trap.gather",
    "analysis.kinds.trap.outcome": "studies.trap.compute",
    "analysis.kinds.two_event": "studies.two_event studies.two_event.kind",
    "analysis.kinds.two_event.inputs": "studies.two_event.gather",
    "analysis.kinds.two_event.outcome": "studies.two_event.compute",
    "backups": "installation.backups",
    "bootstrap": "installation.django_setup",
    "commands.arguments": "arguments",
    "dashboards.radio_fates": "studies.radio.pages",
    "exports.exchange": "studies",
    "exports.exchange.daily_counts": "studies.passage.exchange",
    "exports.exchange.fish": "studies.sampling.exchange",
    "exports.exchange.programs": (
        "studies.open_population.exchange studies.two_event.exchange studies.trap.exchange"
    ),
    "home": "installation.configuration",
    "imports.assembly": "imports.reshaping.assembly",
    "imports.column_series": "imports.columns.series",
    "imports.estimates": "imports",
    "imports.estimates.methods": (
        "studies.composition.from_file studies.open_population.from_file studies.passage.from_file "
        "studies.surveys.from_file studies.trap.from_file studies.two_event.from_file "
        "studies.two_event.summary_tables"
    ),
    "imports.estimates.recovery_table": "studies.two_event.recovery_table",
    "imports.estimates.selection": "imports.selection studies.trap.from_file",
    "imports.estimates.weir_counts": "studies.passage.from_file",
    "imports.layouts.methods": (
        "studies.composition.from_file studies.trap.from_file studies.two_event.from_file "
        "studies.two_event.summary_tables"
    ),
    "imports.mapping": "imports.columns.mapping",
    "imports.row_sorting": "imports.tables.rows",
    "imports.table": "imports.tables.finding imports.tables.choosing",
    "imports.totals": "imports.balance.totals",
    "imports.years": "imports.cells.years",
    "lan": "installation.lan",
    "lan.plain": "installation.serving.plain",
    "reports.sections.composition": "studies.composition.report",
    "reports.sections.open_population": "studies.open_population.report",
    "reports.sections.passage": "studies.passage.report",
    "reports.sections.radio": "studies.radio.report",
    "reports.sections.sampling": "studies.sampling.report",
    "reports.sections.smolt_adult": "studies.smolt_adult.report",
    "reports.sections.surveys": "studies.surveys.report",
    "reports.sections.trap": "studies.trap.report",
    "reports.sections.two_event": "studies.two_event.report",
    "serving": "installation.serving",
    "serving.ports": "installation.ports",
    "startup": "installation.opening",
}


def answer_to_old_names() -> None:
    # It goes first, since an old checkout's __pycache__ folders would otherwise pass for empty packages.
    sys.meta_path.insert(0, _OldNames())


def _new_names(old: str) -> list[str]:
    package, _, module = old.rpartition(".")
    if not old.startswith("weirlog."):
        return []
    if listed := MOVED.get(old.removeprefix("weirlog.")):
        return [f"weirlog.{name}" for name in listed.split()]
    return [new for home in _new_names(package)[:1] if _exists(new := f"{home}.{module}")]


def _exists(name: str) -> bool:
    try:
        return importlib.util.find_spec(name) is not None
    except ModuleNotFoundError:
        return False


class _OldNames(MetaPathFinder, Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self, is_package=True) if _new_names(fullname) else None

    def exec_module(self, module: ModuleType) -> None:
        homes = [importlib.import_module(name) for name in _new_names(module.__name__)]
        if len(homes) == 1 and not hasattr(homes[0], "__path__"):
            sys.modules[module.__name__] = homes[0]
            return
        # A package gets a module of its own, so that what is imported through it is not loaded twice.
        for home in reversed(homes):
            vars(module).update(
                {name: item for name, item in vars(home).items() if not name.startswith("__")}
            )
