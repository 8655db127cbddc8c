"""What each kind of analysis has to say. Each is a module or package here, named after its kind."""

import importlib
from typing import Any, Protocol

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block


class Section(Protocol):
    def results(self, run: Run) -> list[Block]:
        """Sentences, tables and charts. Pages call this on each request, so it only lays out `run.result`."""

    def methods(self, run: Run) -> list[Block]:
        """The methods that this run really used, with their equations and references."""

    def appendices(self, run: Run) -> list[Block]:
        """Long tables. It may read `run.inputs`."""


def section_of(kind: str) -> Section:
    section: Any = importlib.import_module(f"{__name__}.{kind}")
    return section
