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
    "home": "installation.configuration",
    "bootstrap": "installation.django_setup",
    "startup": "installation.opening",
    "backups": "installation.backups",
    "lan": "installation.lan",
    "lan.plain": "installation.serving.plain",
    "serving": "installation.serving",
    "serving.ports": "installation.ports",
    "commands.arguments": "arguments",
    "analysis.kinds.removals": "analysis.removals",
    "analysis.kinds.passage": "studies.passage studies.passage.kind",
    "analysis.kinds.passage.inputs": "studies.passage.gather",
    "analysis.kinds.passage.outcome": "studies.passage.compute",
    "analysis.kinds.two_event": "studies.two_event studies.two_event.kind",
    "analysis.kinds.two_event.inputs": "studies.two_event.gather",
    "analysis.kinds.two_event.outcome": "studies.two_event.compute",
    "analysis.kinds.open_population": "studies.open_population studies.open_population.kind",
    "analysis.kinds.trap": "studies.trap studies.trap.kind",
    "analysis.kinds.trap.inputs": "studies.trap.gather",
    "analysis.kinds.trap.outcome": "studies.trap.compute",
    "analysis.kinds.smolt_adult": "studies.smolt_adult studies.smolt_adult.kind",
    "analysis.kinds.composition": "studies.composition studies.composition.kind",
    "analysis.kinds.composition.inputs": "studies.composition.gather",
    "analysis.kinds.composition.outcome": "studies.composition.compute",
    "analysis.kinds.surveys": "studies.surveys studies.surveys.kind",
    "analysis.kinds.radio": "studies.radio studies.radio.kind",
    "analysis.kinds.sampling": "studies.sampling studies.sampling.kind",
    "reports.sections.passage": "studies.passage.report",
    "reports.sections.two_event": "studies.two_event.report",
    "reports.sections.open_population": "studies.open_population.report",
    "reports.sections.trap": "studies.trap.report",
    "reports.sections.smolt_adult": "studies.smolt_adult.report",
    "reports.sections.composition": "studies.composition.report",
    "reports.sections.surveys": "studies.surveys.report",
    "reports.sections.radio": "studies.radio.report",
    "reports.sections.sampling": "studies.sampling.report",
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
