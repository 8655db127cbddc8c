"""Responses that a browser saves as a file."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header


def csv_download(lines: Iterable[str], filename: str) -> StreamingHttpResponse:
    # Without the byte-order mark, Excel reads UTF-8 as its local code page.
    response = StreamingHttpResponse(
        _in_chunks(chain("\ufeff", lines)), content_type="text/csv; charset=utf-8"
    )
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    return response


def _in_chunks(lines: Iterator[str]) -> Iterator[str]:
    while chunk := "".join(islice(lines, 500)):
        yield chunk
