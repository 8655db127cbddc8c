import os

from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.fixtures.selection",
    "tests.fixtures.projects",
    "tests.fixtures.workers",
    "tests.fixtures.browser",
    "tests.fixtures.installations",
    "tests.fixtures.services",
]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_sessionstart():
    # Programs that tests start must use the product's own settings.
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)
