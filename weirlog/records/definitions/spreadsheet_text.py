"""Keep users' text from running as a formula when a spreadsheet opens a CSV file."""

import re

# Text that already starts with apostrophes before such a character gets one more, so the guard can be undone.
_NEEDS_GUARD = re.compile(r"'*[=+\-@\t\r]")


def guarded(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text) else text
