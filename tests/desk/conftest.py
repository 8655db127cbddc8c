import pytest

from tests.desk.desk import Desk, Field
from tests.fixtures.projects import enter


@pytest.fixture
def marking(season, site):
    return enter(season, "capture_event", date="2026-08-20", site=site.id, stage="marking")


@pytest.fixture
def recovery(season, site):
    return enter(season, "capture_event", date="2026-09-20", site=site.id, stage="recovery")


@pytest.fixture
def crew(people, season):
    return Desk(people.crew, season)


@pytest.fixture
def biologist(people, season):
    return Desk(people.biologist, season)


@pytest.fixture
def tablet(people, season):
    return Field(people.crew, season, "Weir tablet")
