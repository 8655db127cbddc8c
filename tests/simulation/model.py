"""What the crews' deeds add up to, worked out from who had seen what. It uses none of the product's code."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations


@dataclass(eq=False)
class Deed:
    """One thing that somebody did to a subject, such as "fish 3", "day 1" or "day 1's coho"."""

    author: str
    subject: str
    # What the author's copy had taken in about the subject, and what it showed.
    knew: frozenset["Deed"]
    shown: dict
    typed: dict = field(default_factory=dict)
    step: int = 0
    # The id of a tablet's operation. Desk work has none.
    operation: str | None = None
    # The id of the record that it began, and the ids of those that it cannot be applied without.
    began: str | None = None
    needs: frozenset[str] = frozenset()

    @cached_property
    def heard_of(self):
        """All that came before it, even at second hand."""
        return self.knew.union(*(deed.heard_of for deed in self.knew))

    def replaces(self, name):
        """The earlier values of a field that this one was knowingly typed over."""
        rivals = standing(self.knew, name)
        if name == "count":
            # A count that is in dispute does not show whose total it comes from.
            on_screen = rivals if len(rivals) == 1 and not racing(*rivals, self.knew) else set()
        else:
            on_screen = {rival for rival in rivals if rival.typed[name] == self.shown.get(name)}
        own = {deed for deed in typing(self.knew, name) if deed.operation and deed.author == self.author}
        direct = on_screen | own
        return direct.union(*(deed.replaces(name) for deed in direct))

    @cached_property
    def steps_included(self):
        """The steps that a typed total already counts."""
        earlier = (total.steps_included for total in self.replaces("count"))
        return {deed for deed in self.knew if deed.step}.union(*earlier)


def typing(deeds, name):
    return {deed for deed in deeds if name in deed.typed}


def standing(deeds, name):
    """The deeds whose value for the field nobody has typed over."""
    typed = typing(deeds, name)
    return typed.difference(*(deed.replaces(name) for deed in typed))


def racing(total, deeds):
    """The steps made with no sight of a typed total, which had no sight of them either."""
    steps = {deed for deed in deeds if deed.step} - total.steps_included
    return {step for step in steps if total not in step.knew}


def field_fault(deeds, name, sides):
    """`sides` is the record's value, then each that an open conflict offers. Returns what is wrong."""
    if name == "count":
        return _count_fault(deeds, sides)
    if name == "voided":
        return _voiding_fault(deeds, sides)
    right = {deed.typed[name] for deed in standing(deeds, name)} or {None}
    if set(sides) != right or (len(right) == 1 and len(sides) > 1):
        return f"should be {_either(right)}"
    return None


def _voiding_fault(deeds, sides):
    last_words = standing(deeds, "voided")
    voids = {deed for deed in last_words if deed.typed["voided"]}
    if not voids:
        return None if sides == [False] else "should not be voided, or in conflict"
    work = (last_words - voids) | (deeds - typing(deeds, "voided"))
    if any(all(deed not in void.heard_of and void not in deed.heard_of for void in voids) for deed in work):
        return (
            None if set(sides) == {True, False} else "should be in conflict, since a void crossed other work"
        )
    if all(deed in void.knew for deed in work for void in voids) and last_words == voids:
        return None if sides == [True] else "should be voided, with no conflict"
    # One void crossed other work, but somebody then voided or changed the record knowing of both.
    return None if True in sides else "should be voided, or in conflict"


def _count_fault(deeds, sides):
    steps = {deed for deed in deeds if deed.step}
    totals = standing(deeds, "count")
    # A total typed while the count was in dispute may or may not have ended the dispute.
    newest = {total for total in totals if not any(total in other.heard_of for other in totals)}

    def in_full(total):
        # People who typed the same total agree, so it counts the steps that any of them saw.
        included = (each.steps_included for each in newest if each.typed == total.typed)
        return total.typed["count"] + sum(deed.step for deed in steps.difference(*included))

    right = {in_full(total) for total in newest} or {sum(deed.step for deed in steps)}
    if len(sides) == 1 and set(sides) == right:
        return None
    if len(totals) < 2 and not any(racing(total, deeds) for total in totals):
        return f"should be {_either(right)}, with no conflict"

    # The dispute is real. Each side must be a total, or none, with some of the steps that it lacks.
    starts = [(each, each.typed["count"], steps - each.steps_included) for each in typing(deeds, "count")]
    readings = [
        (total, set(added), start + sum(deed.step for deed in added))
        for total, start, lacking in [*starts, (None, 0, steps)]
        for size in range(len(lacking) + 1)
        for added in combinations(lacking, size)
    ]
    shown = [(total, added) for total, added, count in readings if count in sides]
    uncounted = steps.difference(*(total.steps_included for total in newest), *(added for _, added in shown))
    is_whole = newest <= {total for total, _ in shown} and not uncounted
    if len(set(sides)) > 1 and set(sides) <= {count for *_, count in readings} and is_whole:
        return None
    return f"should be {_either(right)}, or a conflict that shows every typed total and every step"


def _either(values):
    return " in conflict with ".join(sorted(map(str, values)))
