"""The kinds of analysis. Each is a module or package here that has a `KIND`."""

import functools
import importlib

from weirlog.analysis.kind import Kind

# They run, and are shown, in this order. A kind may read the stored results of those before it.
KIND_NAMES = (
    "passage",
    "two_event",
    "open_population",
    "trap",
    "smolt_adult",
    "composition",
    "surveys",
    "radio",
    "sampling",
)


@functools.cache
def kinds() -> dict[str, Kind]:
    """Loaded on first use, since they bring in scipy and pandas."""
    return {name: importlib.import_module(f"{__name__}.{name}").KIND for name in KIND_NAMES}
