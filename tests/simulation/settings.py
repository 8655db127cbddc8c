"""The tests' settings, less what would only slow a history down or clutter its output."""

from tests.settings import *  # noqa: F403

REDIS_URL = ""
# The API's rate limit counts in the cache.
CACHES = {"default": {"BACKEND": "django.core.cache.backends.dummy.DummyCache"}}
