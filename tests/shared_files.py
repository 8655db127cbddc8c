"""Reference files that may not enter the project. They lie in `shared/`, beside the checkout."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is reference material kept outside the project, and is absent here")
    return SHARED / name
