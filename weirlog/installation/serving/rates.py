"""How often the API may be called. Each serving process keeps its own count."""

import time
from typing import Any

from django.conf import settings
from rest_framework.exceptions import Throttled
from rest_framework.throttling import UserRateThrottle


class ApiThrottle(UserRateThrottle):
    # By a clock that is set back, old calls would stay in the last minute.
    timer = time.monotonic

    def get_rate(self) -> str:
        return f"{settings.API_CALLS_A_MINUTE}/min"

    def allow_request(self, request: Any, view: Any) -> bool:
        if not super().allow_request(request, view):
            limit = f"A user may call the API {settings.API_CALLS_A_MINUTE:,} times a minute. Use batches."
            raise Throttled(self.wait(), limit)
        return True
