import gc
import os

from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.fixtures.selection",
    "tests.fixtures.order",
    "tests.fixtures.once",
    "tests.fixtures.projects",
    "tests.fixtures.demo",
    "tests.fixtures.workers",
    "tests.fixtures.browser",
    "tests.fixtures.engines",
    "tests.fixtures.installations",
    "tests.fixtures.services",
]

# At its usual threshold, the garbage collector takes a tenth of a run.
gc.set_threshold(50_000)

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


def pytest_collection_finish():
    # The modules and tests live to the end, so the garbage collector need not walk them again and again.
    gc.freeze()
