"""Find text in any case and script, with the same matches on every database.

SQLite folds only ASCII, and PostgreSQL as its locale says. So each letter's cases are spelled out here.
"""

import functools
import re
from collections import defaultdict
from typing import Any

from django.db.models import Lookup

# No script beyond this has cases.
_LAST_CASED_LETTER = 0x1E943
# Nobody types these for s and k, and matching them would slow every search that has either letter.
_OWN_LETTERS = "\N{LATIN SMALL LETTER LONG S}\N{KELVIN SIGN}"


class ContainsInAnyCase(Lookup):
    prepare_rhs = False

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, parameters = self.process_lhs(compiler, connection)
        letters = _cases_of(self.rhs)
        like = "".join(
            connection.ops.prep_for_like_query(cases[0]) if cases.isascii() or len(cases) == 1 else "_"
            for cases in letters
        )
        glob = "".join(f"[{cases}]" if cases in "*?[" or len(cases) > 1 else cases for cases in letters)
        # LIKE is the quicker, and leaves few cells for GLOB to decide.
        sql = f"({column} LIKE %s ESCAPE '\\' AND {column} GLOB %s)"
        return sql, (*parameters, f"%{like}%", *parameters, f"*{glob}*")

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, parameters = self.process_lhs(compiler, connection)
        pattern = "".join(f"(?:{'|'.join(map(re.escape, cases))})" for cases in _cases_of(self.rhs))
        return f"{column} ~ %s", (*parameters, pattern)


def _cases_of(text: str) -> list[str]:
    return [_letters_by_capital().get(_capital(letter), letter) for letter in text]


def _capital(letter: str) -> str:
    """By way of the small letter, which joins σ with ς, ß with ẞ, and the Turkish İ and ı with I."""
    return letter if letter in _OWN_LETTERS else letter.lower()[0].upper()


@functools.cache
def _letters_by_capital() -> dict[str, str]:
    letters: dict[str, str] = defaultdict(str)
    for letter in map(chr, range(_LAST_CASED_LETTER + 1)):
        if letter.lower() != letter.upper():
            letters[_capital(letter)] += letter
    return dict(letters)
