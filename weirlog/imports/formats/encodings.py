"""Bytes to text."""

import codecs
import re

from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.grid import storable_text

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (old Mac)",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "gbk": "Chinese",
    "cp949": "Korean",
}
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_UNDECODED = re.compile("[\udc80-\udcff]")


def decode(content: bytes, findings: Findings) -> str:
    encoding = findings.answers.get("encoding") or _evident_encoding(content)
    try:
        text = content.decode(encoding) if encoding else _unmarked_text(content, findings)
    except (ValueError, LookupError):
        raise ReadError(
            f"The file cannot be read in the encoding {encoding}. Save it again as CSV UTF-8.",
            "encoding",
            _CODE_PAGES,
        ) from None
    return storable_text(text).lstrip("\ufeff").rstrip("\x1a")


def _evident_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _unmarked_text(content: bytes, findings: Findings) -> str:
    start = content[:4000]
    if len(_CONTROL.findall(start)) > max(2, len(start) / 100):
        raise ReadError("The file is neither text nor a workbook. Save the table as CSV or xlsx.")
    text = content.decode("utf-8", "surrogateescape")
    stray = _UNDECODED.search(text)
    if not stray:
        return text
    # Western text has an accent here and there. Other scripts come as runs of high bytes.
    if re.search("[\udc80-\udcff][^\x00-\x7f]{2}|[^\x00-\x7f]{2}[\udc80-\udcff]", text):
        line = text.count("\n", 0, stray.start()) + 1
        raise ReadError(
            f"Row {line} is not in UTF-8, and the file does not say which encoding it has.",
            "encoding",
            _likeliest_first(content),
        )
    findings.note("The file is not UTF-8, so its accented letters were read as Windows-1252 (--encoding).")
    return _UNDECODED.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _likeliest_first(content: bytes) -> dict[str, str]:
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    likely = [match.encoding for match in from_bytes(content[:100_000], cp_isolation=list(_CODE_PAGES))]
    return {name: _CODE_PAGES[name] for name in [*likely, *_CODE_PAGES] if name in _CODE_PAGES}
