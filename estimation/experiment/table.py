"""Read a table of fish, and refuse what cannot be understood."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.errors import EstimationError
from estimation.experiment.bearers import told_apart_by_colour
from estimation.experiment.fish import Fish, Mask, Numbers, Texts
from estimation.petersen import LARGEST_COUNT

# What crews write in the tag column of a marked fish whose tag has gone.
LOST_TAG = ("TL", "LOST", "TAG LOST", "LOST TAG")
FATES = ("released", "mortality", "carcass", "sacrificed", "broodstock")
_SEXES = {"f": "F", "female": "F", "m": "M", "male": "M", "u": "", "unknown": ""}
_ANSWERS = dict.fromkeys(("1", "true", "yes", "y"), 1) | dict.fromkeys(("0", "false", "no", "n"), 0)


def read_fish(table: Any) -> Fish:
    """From a DataFrame, a mapping of columns or a list of rows. Rows come back in order of event and date."""
    columns = _Columns(table)
    second = columns.read("event", {"1": False, "2": True}.__getitem__, None, "Give 1 or 2.")
    flags = {
        name: columns.read(name, lambda text: _ANSWERS[text.lower()], -1, "Give 1 or 0.")
        for name in ("recaptured", "tag_lost", "repeat", "jack", "opercula_intact", "opportunistic")
    }
    tag, second_tag, lost = _tags_on(columns)
    low, high = columns.lengths("length_min"), columns.lengths("length_max")
    has_class = ~(np.isnan(low) & np.isnan(high))
    low, high = (
        np.where(has_class & np.isnan(low), 0, low),
        np.where(has_class & np.isnan(high), np.inf, high),
    )
    if (low >= high).any():
        raise EstimationError(f"Row {(low >= high).argmax() + 1}: length_min must be under length_max.")
    length = columns.lengths("length")
    date = columns.read("date", _date, np.datetime64("NaT", "D"), "Give dates as 2003-09-15.")
    order = np.lexsort((date, second))
    tag, second_tag, new_tag = _in_their_colours(columns, tag, second_tag, order)
    fish = Fish(
        second=second,
        count=columns.read("count", _count, 1.0, "Give a whole number of fish, 0 or more."),
        date=date,
        location=columns.texts("location"),
        tag=tag,
        new_tag=new_tag,
        mark=columns.texts("mark"),
        recaptured=(flags["recaptured"] == 1) | (second & (lost | (flags["tag_lost"] == 1))),
        called_unmarked=flags["recaptured"] == 0,
        repeat=flags["repeat"] == 1,
        sex=columns.read("sex", lambda text: _SEXES[text.lower()], "", "Give F, M or nothing."),
        # Old files write 0 for a fish that was not measured.
        length=np.where(length == 0, np.nan, length),
        length_min=low,
        length_max=high,
        length_type=columns.texts("length_type"),
        jack=flags["jack"] == 1,
        age=columns.read("age", str, "", ""),
        fate=columns.read("fate", lambda text: FATES[FATES.index(text.lower())], "released", _FATE_REMEDY),
        opercula_damaged=flags["opercula_intact"] == 0,
        opportunistic=flags["opportunistic"] == 1,
        marked_on=np.full(len(date), np.datetime64("NaT", "D")),
        marked_at=np.full(len(date), ""),
        second_tag=second_tag,
        new_mark=columns.texts("new_mark"),
        condition=columns.texts("condition"),
    )
    return fish.take(order[fish.count[order] > 0])


_FATE_REMEDY = f"Give one of {', '.join(FATES)}."


def _tags_on(columns: "_Columns") -> tuple[Texts, Texts, Mask]:
    """A fish's only tag is its first, whichever column holds it. Also, the rows that say one was lost."""
    written = columns.texts("tag"), columns.texts("second_tag")
    lost = [
        np.isin(np.strings.upper(tags), LOST_TAG) if (tags != "").any() else tags != "" for tags in written
    ]
    tag, second_tag = (np.where(is_lost, "", tags) for is_lost, tags in zip(lost, written, strict=True))
    has_two = (tag != "") & (second_tag != tag)
    return np.where(tag == "", second_tag, tag), np.where(has_two, second_tag, ""), lost[0] | lost[1]


def _in_their_colours(columns: "_Columns", tag: Texts, second_tag: Texts, order: NDArray[np.intp]) -> Texts:
    """The tags, second tags and new tags. A second tag has the color of the first."""
    tags = np.column_stack([tag, second_tag, columns.texts("new_tag")])[order]
    colour = columns.texts("tag_colour")
    colours = np.column_stack([colour, colour, columns.texts("new_tag_colour")])[order]
    if (colours != "").any():
        tags = np.reshape(told_apart_by_colour(tags.ravel().tolist(), colours.ravel().tolist())[0], (-1, 3))
    return np.asarray(tags[np.argsort(order)].T)


class _Columns:
    def __init__(self, table: Any) -> None:
        # Imported here to keep `import estimation` quick.
        import pandas as pd

        try:
            self.frame = pd.DataFrame(dict(table) if isinstance(table, Mapping) else table)
        except (TypeError, ValueError):
            raise EstimationError("Give the fish as a table whose columns are equally long.") from None
        if not len(self.frame):
            raise EstimationError("There are no fish. An estimate needs both events.", code="no_fish")
        if "event" not in self.frame or not self.frame.columns.is_unique:
            raise EstimationError("The table needs an `event` column of 1 or 2, and no column twice.")

    def read(self, name: str, parse: Callable[[str], Any], missing: Any, remedy: str) -> NDArray[Any]:
        """Parse each distinct value once. A column whose `missing` is None may have no blank."""
        if name not in self.frame:
            return np.full(len(self.frame), missing)
        codes, distinct = self.frame[name].factorize()
        # A missing value has the code -1, so it reads the blank at the end.
        texts = [*map(_text, distinct.tolist()), *([""] if (codes < 0).any() else [])]
        values = []
        for code, text in enumerate(texts):
            try:
                values.append(parse(text) if text or missing is None else missing)
            except (KeyError, ValueError):
                row = int((codes % len(texts) == code).argmax()) + 1
                raise EstimationError(f"Row {row}: {name} cannot be “{text}”. {remedy}") from None
        return np.array(values)[codes]

    def texts(self, name: str) -> Texts:
        return self.read(name, str, "", "")

    def lengths(self, name: str) -> Numbers:
        return self.read(name, _length, np.nan, "Give a length in millimetres, or nothing.")


def _text(value: Any) -> str:
    # A column of whole numbers with a gap in it arrives as floats: tag 8501.0 is tag 8501.
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def _date(text: str) -> np.datetime64:
    if text[4:5] != "-" or len(text) < 10:
        raise ValueError(text)
    return np.datetime64(text[:10], "D")


def _length(text: str) -> float:
    if not 0 <= (length := float(text)) < 1e6:
        raise ValueError(text)
    return length


def _count(text: str) -> float:
    if not 0 <= (count := float(text)) <= LARGEST_COUNT or not count.is_integer():
        raise ValueError(text)
    return count
