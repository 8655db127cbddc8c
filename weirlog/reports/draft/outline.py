"""The shape of a report, and the numbers of its tables and figures."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product
from string import ascii_uppercase

from weirlog.projects.models import Season
from weirlog.reports.blocks import Block, Chart, Table


@dataclass(frozen=True)
class Part:
    """A run of blocks under one heading. `subject` completes a caption that does not say where and when."""

    title: str
    blocks: Sequence[Block]
    subject: str = ""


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
    key_words: Sequence[str]
    introduction: Sequence[str]
    methods: Sequence[Part]
    results: Sequence[Part]
    references: Sequence[str]
    appendices: Sequence[Part]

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
                    yield Label(series, counts[series, letter], self._caption(block, part), letter), block

    def _caption(self, block: Table | Chart, part: Part) -> str:
        if str(self.season.year) in block.caption:
            return block.caption
        return f"{block.title}{f', {part.subject}' if part.subject else ''}. {block.caption}".strip()
