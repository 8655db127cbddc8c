"""The kinds of analysis: the `KIND` in each study's `kind.py`."""

import functools

from weirlog.analysis.kind import Kind
from weirlog.registry import studies, study_modules

KIND_NAMES = tuple(studies())


@functools.cache
def kinds() -> dict[str, Kind]:
    """Loaded on first use, since they bring in scipy and pandas."""
    return {name: module.KIND for name, module in study_modules("kind").items()}
