"""New rows that may be fish the season already has. Only a person can say, so these are questions."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable

from weirlog.imports.findings import Findings, row_list
from weirlog.imports.storing.earlier import EarlierImports
from weirlog.imports.storing.matching import Holdings, fingerprint
from weirlog.imports.storing.season_plan import ALREADY_THERE, STORED_ONES_KEPT, SeasonPlan, Wanted
from weirlog.imports.storing.splits import stored_unsplit, without_split
from weirlog.records.definitions import Values
from weirlog.rules.tags import tag_key

TALLY_KEYS = {
    "weir_count": ("weir_day", "species", "kind"),
    "trap_catch": ("trap_check", "species", "kind"),
    "survey_count": ("spawner_survey", "species"),
}
_TALLIES = {"count", "live", "dead", "redds"}
_CHOICES = {
    "replace": "The file is a correction: put its rows in their place",
    "add": "They are other fish: add the file's rows as well",
    "keep": "Keep the stored records, and leave these rows out",
}
_MISREADING_CHOICES = {
    "replace": "Put the new reading in their place",
    "add": "Keep them, and add the new reading as well",
    "keep": "Keep them, and add nothing",
}
_LOOKALIKE_CHOICES = {
    **_CHOICES,
    "add": "Add only the rows that differ",
    "all": "Any likeness is chance: add every row",
}


class Overlap:
    """Each `settle` method returns the rows to add, and may move rows into or out of `repeats`."""

    def __init__(
        self,
        plan: SeasonPlan,
        held: Holdings,
        repeats: list[Wanted],
        findings: Findings,
        earlier: EarlierImports,
    ) -> None:
        self._earlier = earlier
        self._plan = plan
        self._held = held
        self._repeats = repeats
        self._findings = findings

    def settle_tallies(self, new: list[Wanted]) -> list[Wanted]:
        """A second count of one species on one sheet may be more fish, or the same fish counted again."""
        names = TALLY_KEYS[self._held.form.name]
        new = self._settle_splits(new, names)
        new = self._settle_misreading(new)
        others = defaultdict(list)
        for record_id, values in self._held.unclaimed():
            others[tuple(map(values.get, names))].append((record_id, values))
        kept, clashing, replaced = [], [], set()
        for item in new:
            rivals = others.get(tuple(map(item.values.get, names)), [])
            if rivals and not item.values.keys() & _TALLIES:
                self._repeats.append(item)
                self._held.claimed.update(record_id for record_id, _ in rivals)
            elif any(values.keys() & _TALLIES for _, values in rivals):
                clashing.append(item)
                replaced |= {record_id for record_id, _ in rivals}
            else:
                kept.append(item)
                while rivals:  # Lines that said "not counted" give way to a count.
                    self._void(rivals.pop()[0], item.number)
        if not clashing:
            return kept
        where = row_list(item.number for item in clashing)
        question = (
            f"Season {self._plan.season.year} already has other counts for the days and species of {where}."
        )
        return kept + self._as_answered(question, _CHOICES, clashing, replaced)

    def _settle_splits(self, new: list[Wanted], names: tuple[str, ...]) -> list[Wanted]:
        """Lines stored without the file's split are its fish, unless other days' counts differ."""
        held = self._held
        unsplit = stored_unsplit(held, new)
        same_rows, same_lines = (
            {row.id for line in unsplit for row in line.rows},
            {line.id for line in unsplit},
        )
        rest = [item for item in new if item.id not in same_rows]
        counted = {
            tuple(map(values.get, names))
            for record_id, values in held.unclaimed()
            if record_id not in same_lines and values.keys() & _TALLIES
        }
        if not unsplit or any(tuple(map(item.values.get, names)) in counted for item in rest):
            return new
        held.claimed |= same_lines
        for line_id, rows in unsplit:
            stored, first = held.live.get(line_id), rows[0]
            if len(rows) == 1 and stored == without_split(held.form, first.values):
                split = {name: first.values[name] for name in held.form.split_by if name in first.values}
                self._plan.add("update", held.form, line_id, split, first.number)
                self._plan.leave_out(held.form, first.values, ALREADY_THERE)
                self._findings.note("Counts that were stored without their split are given it.")
                continue
            self._repeats += [row._replace(id=line_id) for row in rows]
            if len(rows) > 1:
                self._findings.note(
                    "Some counts are stored already as totals, without their split, and stay so. "
                    "To keep the split, undo the earlier import and import this file again."
                )
        return rest

    def _settle_misreading(self, new: list[Wanted]) -> list[Wanted]:
        """Counts that release 1.0.0 took from this file, and that no row now gives, were misread.

        A file that has grown since is known by rows that differ from such counts only in their kind.
        """
        held, season = self._held, self._plan.season
        counts = {record_id: values for record_id, values in held.unclaimed() if values.keys() & _TALLIES}
        left, rows = self._earlier.first_release_made(season, of_this_file=True) & counts.keys(), new
        if not left and self._repeats and new:
            old = self._earlier.first_release_made(season, of_this_file=False) & counts.keys()
            alike = {self._but_for_kind(counts[record_id]) for record_id in old}
            rows = [
                item for item in new if item.values.get("count") and self._but_for_kind(item.values) in alike
            ]
            alike = {self._but_for_kind(item.values) for item in rows}
            left = {record_id for record_id in old if self._but_for_kind(counts[record_id]) in alike}
        if not left:
            return new
        question = (
            "An earlier version of Weirlog imported these rows, and read them in another way. "
            f"{len(left):,} of the counts that it stored in season {season.year} match no row now."
        )
        choices = {name: label for name, label in _MISREADING_CHOICES.items() if rows or name != "add"}
        held.claimed |= left
        asked_about = {item.id for item in rows}
        others = [item for item in new if item.id not in asked_about]
        return others + self._as_answered(question, choices, rows, left)

    def _but_for_kind(self, values: Values) -> Hashable:
        return tuple(map(values.get, (*self._held.form.parents, "species", "count")))

    def settle_lookalikes(self, new: list[Wanted], site_of: Callable[[Values], str | None]) -> list[Wanted]:
        """A file that shares some rows with the season, and lacks others, may be a correction or not."""
        held, digest, seen_before = self._held, self._earlier.digest, self._earlier.has_this_file
        if self._findings.answers.get("overlap") == "all" and not seen_before:
            again = [
                item._replace(id=held.next_id(digest + fingerprint(item.values))) for item in self._repeats
            ]
            self._repeats.clear()
            held.claimed.clear()
            return new + again
        if not held.live or not new:
            return new
        mapped_anew = seen_before or self._mostly_resemble_stored(new)

        def occasion(date: str | None, values: Values) -> Hashable:
            return date if mapped_anew else (date, values.get("species"), site_of(values))

        occasions = {occasion(item.date, item.values) for item in new}
        others = {
            record_id
            for record_id, values in held.unclaimed()
            if occasion(held.dates[record_id], values) in occasions
        }
        if not others or not (self._repeats or mapped_anew):
            return new
        question = (
            f"Season {self._plan.season.year} may have some of these {held.form.plural.lower()} already. "
            f"{len(self._repeats):,} rows match stored records, but {row_list(item.number for item in new)} "
            f"do not, and {len(others):,} stored records of the same days match no row."
        )
        # The same file, given again, has had its chance to add every row.
        return self._as_answered(question, _CHOICES if seen_before else _LOOKALIKE_CHOICES, new, others)

    def _mostly_resemble_stored(self, new: list[Wanted]) -> bool:
        """The same fish with a column more or less match in nothing exactly, and must not go in twice."""

        def likeness(date: str | None, values: Values) -> Hashable:
            return date, tag_key(values.get("tag")), values.get("length")

        stored = Counter(
            likeness(self._held.dates[record_id], values) for record_id, values in self._held.unclaimed()
        )
        described = Counter(likeness(i.date, i.values) for i in new if i.values.keys() & {"tag", "length"})
        return (stored & described).total() > max(2, 0.9 * described.total())

    def _as_answered(
        self, question: str, choices: dict[str, str], items: list[Wanted], stored: set[str]
    ) -> list[Wanted]:
        # One answer serves for all of a file's seasons and forms, whose choices differ.
        given = self._findings.answers.get("overlap")
        answer = given if given in _LOOKALIKE_CHOICES else self._findings.choose(question, "overlap", choices)
        for record_id in sorted(stored) if answer == "replace" else ():
            self._void(record_id, items[0].number if items else 1)
        for item in items if answer == "keep" else ():
            self._findings.skip(item.number, STORED_ONES_KEPT)
            self._plan.leave_out(self._held.form, item.values, STORED_ONES_KEPT)
        return [] if answer == "keep" else items

    def _void(self, record_id: str, number: int) -> None:
        self._plan.add("void", self._held.form, record_id, {}, number)
        self._plan.replace(self._held.form, self._held.live[record_id])
