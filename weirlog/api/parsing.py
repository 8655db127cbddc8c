"""Read a request's JSON, within the size limit."""

import json
import math
from typing import IO, Any

from django.conf import settings
from rest_framework import exceptions, negotiation, parsers

DEEPEST_NESTING = 20


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"


class WhateverIsAccepted(negotiation.DefaultContentNegotiation):
    """A client may ask for a file's own type. Errors are JSON all the same."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class LimitedJSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        body = stream.read(limit + 1)
        if len(body) > limit:
            raise TooLarge(f"A request may be at most {limit // 2**20} MB. Send it in smaller batches.")
        try:
            data = json.loads(body, parse_constant=_finite, parse_float=_finite)
        except (ValueError, RecursionError) as error:
            raise exceptions.ParseError(f"The request is not valid JSON: {error}. Send UTF-8 JSON.") from None
        level = [data]
        for _ in range(DEEPEST_NESTING):
            level = [
                item
                for each in level
                for item in (
                    each.values() if isinstance(each, dict) else each if isinstance(each, list) else ()
                )
                if isinstance(item, dict | list)
            ]
        if level:
            raise exceptions.ParseError(f"JSON may be nested at most {DEEPEST_NESTING} deep. Flatten it.")
        return data


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text[:20]} is not a finite number")
    return number
