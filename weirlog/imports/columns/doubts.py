"""One question for all the columns that may hold fish, with an answer for each likely way to read them."""

from collections.abc import Sequence
from dataclasses import replace

from weirlog.imports.columns.naming import Naming, each_row_remedies, hold_different_fish, replaces
from weirlog.imports.findings import IGNORE, Remedy, quoted
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.layouts.vocabulary import GEAR, HANDLED
from weirlog.imports.words import words

_MOST_SINGLED_OUT = 6


def own_words(naming: Naming, column: Column) -> str:
    """The header, less what it says of the species and the like."""
    said = naming.wording(column).group
    named = [
        word for word in words(column.label) if naming.headers.wording(word).group.items() & said.items()
    ]
    kept = [
        word
        for word in words(column.label)
        if word not in named or "method" in naming.headers.wording(word).group
    ]
    return (" ".join(kept) or column.name)[:60]


def _listed(columns: Sequence[Column]) -> str:
    names = [quoted(column.name) for column in columns[:_MOST_SINGLED_OUT]]
    names += [f"{len(columns) - len(names)} more"] if len(columns) > len(names) else []
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def ask_about(naming: Naming, overlapping: list[Column], unknown: list[Column]) -> None:
    """`overlapping` hold fish that may be the same ones. Of the `unknown`, only the numbers are known."""
    sentences = []
    if overlapping:
        sentences.append(f"Columns {_listed(overlapping)} may hold the same fish, or different ones.")
    if unknown:
        sentences.append(
            f"Column{'s' * (len(unknown) > 1)} {_listed(unknown)} could hold fish, but "
            f"{'their headers do' if len(unknown) > 1 else 'its header does'} not say."
        )
    remedies = _Remedies(naming, overlapping, unknown).likely()
    distinct = {frozenset(remedy.answers.items()): remedy for remedy in reversed(remedies)}
    naming.findings.ask(
        f"{' '.join(sentences)} What should be read?",
        offers=[remedy for remedy in remedies if distinct[frozenset(remedy.answers.items())] is remedy],
    )
    for column in unknown:
        column.aside = "may hold fish"


class _Remedies:
    def __init__(self, naming: Naming, overlapping: list[Column], unknown: list[Column]) -> None:
        self._naming = naming
        self._overlapping, self._unknown = overlapping, unknown
        self._columns = sorted([*overlapping, *unknown], key=lambda column: column.index)
        self._tally = next(iter(naming.layout.measures), "recaptured" if naming.layout.sums else "count")
        self._others = [c for c in naming.filling(*naming.layout.tallies) if c not in overlapping]

    def likely(self) -> list[Remedy]:
        columns, unknown, overlapping = self._columns, self._unknown, self._overlapping
        several = len(columns) > 1
        if not (self._naming.layout.measures or overlapping):
            label = self._naming.label(self._tally)
            named = [self._reading([column], f"{quoted(column.name)} is the {label}") for column in columns]
            return named + self._without_unknown()
        wholes = [
            column for column in overlapping if self._naming.wording(column).whole or self._holds_all(column)
        ]
        parts = [column for column in overlapping if column not in wholes]
        found = [
            self._reading(
                columns, "They are different fish: add them all" if several else "It holds fish: read it"
            )
        ]
        if wholes and parts:
            split = [self._only(wholes[:1]), self._only(parts)]
            found = (
                [*split, *found]
                if any(self._naming.wording(column).whole for column in wholes)
                else [*found, *split]
            )
        if unknown and overlapping:
            found.append(self._reading(overlapping, f"Add up {_listed(overlapping)}, and leave out the rest"))
        found += self._without_unknown() + self._as_something_else()
        if several:
            named_first = sorted(columns, key=lambda column: column.meaning.rank if column.meaning else 99)
            found += [self._only([column]) for column in named_first[:_MOST_SINGLED_OUT]]
        for column in columns if 2 < len(columns) <= _MOST_SINGLED_OUT else ():
            found.append(
                self._reading([c for c in columns if c is not column], f"Add all but {quoted(column.name)}")
            )
        return found

    def _holds_all(self, column: Column) -> bool:
        return any(column.group.items() < other.group.items() for other in self._overlapping)

    def _without_unknown(self) -> list[Remedy]:
        if self._overlapping:
            return []
        unread = self._reading(
            [],
            "They are not fish: leave them out" if len(self._unknown) > 1 else "It is not fish: leave it out",
        )
        if self._others or self._naming.filling("length") or not self._naming.layout.measures:
            return [unread]
        return [
            Remedy(each.label, {**unread.answers, **each.answers}) for each in each_row_remedies(self._naming)
        ]

    def _as_something_else(self) -> list[Remedy]:
        """Each column as a species or place of its own, or the one odd column as another kind of count."""
        naming, layout = self._naming, self._naming.layout
        odd = self._unknown or [column for column in self._overlapping if naming.wording(column).rest]
        odd = odd or [column for column in self._overlapping if not self._holds_all(column)][-1:]
        found = []
        of_handling = any((HANDLED | GEAR).intersection(naming.wording(column).rest) for column in odd)
        for name in (
            ("species", layout.block_field)
            if odd and layout.measures and not of_handling and all(map(self._name, odd))
            else ()
        ):
            if naming.lacks(name) and not any(name in column.group for column in odd):
                answers = {
                    f"map:{c.name}": c.answer(c.field or self._tally, **{name: self._name(c)}) for c in odd
                }
                label = (
                    f"Each is a {name} of its own"
                    if len(odd) > 1
                    else f"{quoted(odd[0].name)} is a {name} of its own"
                )
                found.append(Remedy(label, {**self._reading(self._columns, "").answers, **answers}))
        if len(odd) == 1 and layout.measures:
            kinds = layout.by_name["kind"].choices if "kind" in layout.by_name else {}
            others = {odd[0].answer(self._tally, kind=kind): label for kind, label in list(kinds.items())[1:]}
            others |= {name: layout.by_name[name].label for name in layout.measures[1:]}
            for answer, label in others.items():
                entries = {**self._reading(self._columns, "").answers, f"map:{odd[0].name}": answer}
                found.append(Remedy(f"Read {quoted(odd[0].name)} as: {label.lower()}", entries))
        return found

    def _name(self, column: Column) -> str:
        rest = self._naming.wording(column).rest
        return (" ".join(rest) if column.meaning else column.name).replace("=", " ")[:40]

    def _only(self, columns: list[Column]) -> Remedy:
        return self._reading(columns, f"Of these, read only {_listed(columns)}")

    def _reading(self, read: list[Column], label: str) -> Remedy:
        """It names the other columns of counts too, so that they are neither replaced nor asked about."""
        answers = {
            f"map:{column.name}": column.answer(column.field or self._tally, **column.given)
            if column in read
            else IGNORE
            for column in self._columns
        }
        for column in self._others if read else ():
            if any(self._bears_on(chosen, column) for chosen in read):
                answers[f"map:{column.name}"] = column.answer(column.field, **column.given)
        return Remedy(label, answers)

    def _bears_on(self, chosen: Column, column: Column) -> bool:
        naming, name = self._naming, chosen.field or self._tally
        read = replace(chosen, meaning=chosen.meaning or Meaning(name, group=naming.wording(chosen).group))
        return replaces(naming, read, name, column) or not hold_different_fish(naming, read, column)
