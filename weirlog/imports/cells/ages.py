"""Scale ages: 1.3, 13, "1,3", half-read ages, total ages, and the error codes that stand among them."""

import re
import unicodedata
from collections.abc import Collection

from weirlog.imports.findings import Findings, quoted
from weirlog.imports.words import key, keys

NOTATIONS = {
    "european": "European without the point: 13 is 1.3, and 3 is 0.3",
    "total": "Total age in years",
    "gilbert-rich": "Gilbert-Rich: 52 is 1.3",
}
_PART = r"([0-9]{1,2}|[xr?_-]|)"
_TWO_PARTS = re.compile(rf"{_PART} ?[.,] ?{_PART}")
_ERROR_CODE = re.compile(r"e(?:rr|rror)?[ -]?([0-9]{1,2})", re.IGNORECASE)
_ERROR_WORDS = {
    spelling: code
    for code, listed in {
        "2": "inverted, ud, upside down",
        "3": "rg, regen, regenerated",
        "4": "illegible, unreadable, ur",
        "5": "no scale, no scales",
        "6": "rs, resorbed, reabsorbed",
    }.items()
    for spelling in keys(listed)
}
# Canada's part ages: 2M is two winters at sea, and 1F is one in fresh water.
_ONE_PART = re.compile(r"([0-9])([mf])")


def error_code(text: str) -> str | None:
    """The 3 of "E3", or of "regenerated"."""
    match = _ERROR_CODE.fullmatch(text)
    return match[1] if match else _ERROR_WORDS.get(key(text))


def join_age(freshwater: int | None, saltwater: int | None) -> str | None:
    if freshwater is None and saltwater is None:
        return None
    return ".".join("x" if winters is None else str(winters) for winters in (freshwater, saltwater))


class AgeReader:
    """Reads one column of ages. Whole numbers have three meanings, so all of them are weighed together."""

    def __init__(self, texts: Collection[str], header_words: Collection[str], findings: Findings) -> None:
        self._findings = findings
        whole = [text for text in texts if re.fullmatch("[0-9]{1,2}", text)]
        pairs = [text for text in whole if len(text) == 2]
        self._among_european = any("." in text for text in texts)
        # 1.10 is ten winters at sea, unless a 1.30 shows that the whole column has two decimal places.
        at_sea = {parts[2] for text in texts if (parts := _TWO_PARTS.fullmatch(text))}
        self._two_places = any(re.fullmatch("[2-9]0", years) for years in at_sea) and not any(
            re.fullmatch("[0-9]", years) for years in at_sea
        )
        self._notation = findings.answers.get("ages", "")
        if self._notation in NOTATIONS:
            return
        if "european" in header_words or "euro" in header_words:
            self._notation = "european"
        elif "gilbert" in header_words or "gr" in header_words:
            self._notation = "gilbert-rich"
        elif "total" in header_words or not pairs:
            self._notation = "total"
        elif len(pairs) == len(whole) and max(pairs) < "40" and min(pairs) < "30":
            self._notation = "european"

    def read(self, text: str, place: str) -> str | None:
        text = unicodedata.normalize("NFKC", text).lower()
        if parts := _TWO_PARTS.fullmatch(text):
            if not parts[1] and parts[2].isdigit():
                raise ValueError(f"could be 0.{parts[2]} or the half-read x.{parts[2]}.")
            freshwater, saltwater = parts.groups()
            if self._two_places and re.fullmatch("[1-9]0", saltwater):
                self._findings.note("Ages such as 1.30 were read as 1.3, shown to two decimal places.")
                saltwater = saltwater[0]
            return join_age(*(int(part) if part.isdigit() else None for part in (freshwater, saltwater)))
        if part := _ONE_PART.fullmatch(text):
            return join_age(None, int(part[1])) if part[2] == "m" else join_age(int(part[1]), None)
        if not re.fullmatch("[0-9]{1,2}", text):
            raise ValueError(
                "is not an age. Write it as 1.3, as 1.x if half was read, or as a total such as 4."
            )
        if self._notation == "total":
            if self._among_european:
                self._findings.note("Whole numbers among the European ages were read as total ages (--ages).")
            return str(int(text))
        first, second = map(int, text.zfill(2))
        if self._notation == "european":
            self._findings.note("Ages with no point were read as European: 13 is 1.3 (--ages).")
            return join_age(first, second)
        if self._notation == "gilbert-rich":
            if not 1 <= second <= first:
                raise ValueError("is not a Gilbert-Rich age.")
            return join_age(second - 1, first - second)
        likeliest = "gilbert-rich" if first > 3 else "european"
        choices = {likeliest: NOTATIONS[likeliest]} | NOTATIONS
        self._findings.ask(f"{place}: in which notation are ages such as {quoted(text)}?", "ages", choices)
        return None
