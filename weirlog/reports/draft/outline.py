"""The shape of a report, and the numbers of its tables and figures."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from string import ascii_uppercase

from weirlog.analysis.kind import Headline
from weirlog.projects.models import Season
from weirlog.reports.blocks import Block, Chart, Table


@dataclass(frozen=True)
class Part:
    """A run of blocks under one heading. `subject` completes a caption that does not say where and when."""

    title: str
    blocks: Sequence[Block]
    subject: str


@dataclass(frozen=True)
class Label:
    """Table 3, Figure 1, or Appendix B2, whose `letter` is B."""

    series: str
    number: int
    caption: str
    letter: str = ""

    def __str__(self) -> str:
        return f"{self.series} {self.letter}{self.number}"

    @property
    def full_caption(self) -> str:
        return f"{self}.–{self.caption}"


@dataclass(frozen=True, kw_only=True)
class Report:
    """`notices` say what a reader must know before trusting the numbers."""

    season: Season
    title: str
    is_draft: bool
    notices: Sequence[str]
    abstract: str
    headlines: Mapping[str, Headline]
    key_words: Sequence[str]
    introduction: Sequence[str]
    methods: Sequence[Part]
    results: Sequence[Part]
    references: Sequence[str]
    appendices: Sequence[Part]

    @property
    def stamp(self) -> str:
        """What every page must say."""
        return " · ".join(["Draft"] * self.is_draft + ["Simulated data"] * self.season.simulated)

    def lettered_appendices(self) -> list[tuple[str, Part]]:
        letters = ("".join(each) for size in count(1) for each in product(ascii_uppercase, repeat=size))
        return list(zip(letters, self.appendices, strict=False))

    @cached_property
    def numbered(self) -> list[tuple[Label, Table | Chart]]:
        """Every table and figure, in the order of the report."""
        return list(self._number())

    def _number(self) -> Iterator[tuple[Label, Table | Chart]]:
        counts: Counter[tuple[str, str]] = Counter()
        body = [("", part) for part in (*self.methods, *self.results)]
        for letter, part in [*body, *self.lettered_appendices()]:
            for block in part.blocks:
                if isinstance(block, Table | Chart):
                    series = "Appendix" if letter else "Table" if isinstance(block, Table) else "Figure"
                    counts[series, letter] += 1
                    caption = _caption(block, part.subject)
                    yield Label(series, counts[series, letter], caption, letter), block


def _caption(block: Table | Chart, subject: str) -> str:
    """One that can stand alone: it says what, where and when, each once."""
    first, _, rest = block.caption.removesuffix(".").partition(". ")
    dated = re.search(r"\b(18|19|20|21)\d\d\b(?! mm| to under)", block.caption)
    stems = [word[:5] for word in re.findall(r"\w{4,}|\d+", block.title.lower())]
    if block.caption and all(stem in first.lower() for stem in stems):
        return block.caption if dated else f"{first}, {subject}. {rest}{'.' * bool(rest)}".strip()
    return f"{block.title}{'' if dated else f', {subject}'}. {block.caption}".strip()
