"""Finds the kinds of study: each is a folder in `weirlog/studies/`. This module needs no Django."""

import functools
import importlib
import importlib.util
import pkgutil
from dataclasses import dataclass
from types import ModuleType

_PACKAGE = "weirlog.studies"


@dataclass(frozen=True)
class Study:
    """What a folder's `__init__.py` declares as `STUDY`, which is all that is loaded until more is needed.

    Studies run, and are shown, by `position`, and one may read the stored results of those before it.
    `leads` is the kind of season, if any, whose number it gives.
    """

    position: int
    leads: str = ""


@functools.cache
def studies() -> dict[str, Study]:
    folders = pkgutil.iter_modules(importlib.import_module(_PACKAGE).__path__)
    found = {each.name: importlib.import_module(f"{_PACKAGE}.{each.name}").STUDY for each in folders}
    return dict(sorted(found.items(), key=lambda item: item[1].position))


def study_modules(part: str) -> dict[str, ModuleType]:
    """The module called `part`, of each study that has one."""
    names = {study: f"{_PACKAGE}.{study}.{part}" for study in studies()}
    return {
        study: importlib.import_module(name)
        for study, name in names.items()
        if importlib.util.find_spec(name)
    }
