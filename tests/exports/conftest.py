import pytest

from weirlog.reports.blocks import Chart
from weirlog.reports.pictures import picture_of


@pytest.fixture(scope="session")
def small_picture():
    return picture_of(Chart("dot", "Dot", {"mark": "point"}, [{}], height=20), dpi=30)


@pytest.fixture
def undrawn(monkeypatch, small_picture):
    """Drawing is most of a document's cost, so tests of its text draw one small picture for all."""
    for writer in ("word.body", "excel.results"):
        monkeypatch.setattr(f"weirlog.reports.{writer}.picture_of", lambda chart, dpi: small_picture)
