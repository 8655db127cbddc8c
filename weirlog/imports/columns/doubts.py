"""One question for all the columns that may hold fish, with an answer for each likely way to read them."""

from collections.abc import Sequence
from dataclasses import replace

from weirlog.imports.columns import arithmetic
from weirlog.imports.columns.contents import Numbers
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
    for column in (column for column in unknown if column.total):
        sentences.append(
            f"Column {quoted(column.name)} is a part of {quoted(column.total)}, but does not say which fish."
        )
    if vague := [column for column in unknown if not column.total]:
        sentences.append(
            f"Column{'s' * (len(vague) > 1)} {_listed(vague)} could hold fish, but "
            f"{'their headers do' if len(vague) > 1 else 'its header does'} not say."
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
            return self._for_named_tallies()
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
        return self._shown_by_values() + found

    def _for_named_tallies(self) -> list[Remedy]:
        naming, columns = self._naming, self._columns
        parts = [column for column in columns if column.total]
        if fellows := [other for other in self._others if parts and other.total == parts[0].total]:
            name = fellows[0].field
            added = {f"map:{c.name}": name for c in (*parts, *fellows) if c.field in ("", name)}
            label = f"Add {_listed(parts)} to the {naming.label(name)}"
            return [*self._without_unknown(), Remedy(label, {**self._reading([], "").answers, **added})]
        label = naming.label(self._tally)
        named = [self._reading([column], f"{quoted(column.name)} is the {label}") for column in columns]
        return self._with_batches(named) + self._without_unknown()

    def _with_batches(self, named: list[Remedy]) -> list[Remedy]:
        """Columns of males and females as a batch each. That goes first if it leaves out no fish."""
        naming = self._naming
        groups = {c: naming.wording(c).group for c in self._columns if naming.wording(c).group}
        if (
            self._tally != "count"
            or len(groups) < 2
            or not all(all(map(naming.lacks, g)) for g in groups.values())
        ):
            return named
        for column in naming.columns if all("sex" in group for group in groups.values()) else ():
            wording = naming.wording(column)
            if (
                wording.rest == ["unknown"]
                and not column.chosen
                and naming.contents.holds_numbers(column.index)
            ):
                groups[column] = {"sex": "unknown", **wording.group}
        answers = {f"map:{column.name}": column.answer("count", **group) for column, group in groups.items()}
        batches = Remedy(
            f"{_listed(list(groups))} are a batch each", {**self._reading([], "").answers, **answers}
        )
        parts = list(map(self._numbers, groups))
        whole = all(arithmetic.adds_up(self._numbers(c), parts) for c in self._columns if c not in groups)
        return [batches, *named] if whole else [*named, batches]

    def _shown_by_values(self) -> list[Remedy]:
        """The reading that the numbers point to, which goes first."""
        naming, columns = self._naming, self._columns
        if len(columns) == 1 and columns[0].total:
            beside_passed = any(other.group.get("kind") == "passed_up" for other in self._others)
            return [self._one_as(columns[0], "removed", kind="removed")] if beside_passed else []
        *lesser, main = sorted(columns, key=lambda column: sum(filter(None, self._numbers(column))))
        pair = sorted([*columns, *self._others], key=lambda column: self._numbers(column).count(None))
        if len(pair) == 2 and pair[1] in self._unknown and naming.lacks("basis"):
            rows = zip(*map(self._numbers, pair), strict=True)
            if all(counted is None or filled is None for counted, filled in rows):
                return [self._one_as(pair[1], "estimated", basis="estimated")]

        def is_beside_the_point(column: Column) -> bool:
            finer = column.group.keys() - main.group.keys()
            among = finer and arithmetic.within(self._numbers(column), self._numbers(main))
            return bool(among) or naming.wording(column).handled or (not column.meaning and len(lesser) > 1)

        plain = main.meaning and not naming.wording(main).handled
        return [self._only([main])] if lesser and plain and all(map(is_beside_the_point, lesser)) else []

    def _numbers(self, column: Column) -> Numbers:
        return self._naming.contents.numbers(column.index)

    def _one_as(self, column: Column, label: str, name: str = "", **given: str) -> Remedy:
        answer = {f"map:{column.name}": column.answer(name or self._tally, **given)}
        return Remedy(
            f"Read {quoted(column.name)} as: {label.lower()}",
            {**self._reading(self._columns, "").answers, **answer},
        )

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
            found += [self._one_as(odd[0], label, kind=kind) for kind, label in list(kinds.items())[1:]]
            found += [self._one_as(odd[0], naming.label(name), name) for name in layout.measures[1:]]
            if naming.lacks("basis"):
                found.append(self._one_as(odd[0], "estimated", basis="estimated"))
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
        # Without one of its parts, a total would no longer be known for one.
        answers |= {f"map:{c.total}": IGNORE for c in self._unknown if c.total and c not in read}
        for column in self._others if read else ():
            if any(self._bears_on(chosen, column) for chosen in read):
                answers[f"map:{column.name}"] = column.answer(column.field, **column.given)
        return Remedy(label, answers)

    def _bears_on(self, chosen: Column, column: Column) -> bool:
        naming, name = self._naming, chosen.field or self._tally
        read = replace(chosen, meaning=chosen.meaning or Meaning(name, group=naming.wording(chosen).group))
        if chosen.total and chosen.total == column.total:
            return True
        return replaces(naming, read, name, column) or not hold_different_fish(naming, read, column)
