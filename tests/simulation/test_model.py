"""The model must refuse wrong answers, or the simulation proves nothing."""

import pytest

from tests.simulation.model import Deed, field_fault


def deed(author, *knew, shown=None, step=0, **typed):
    return Deed(author, "a subject", frozenset(knew), shown or {}, typed, step, operation=author)


FIVE = deed("A", step=5)
HUNDRED = deed("B", FIVE, step=100)
TOTAL_OF_BOTH = deed("A", FIVE, HUNDRED, count=103)
TOTAL_OF_ONE = deed("A", FIVE, count=8)
ENTRY = deed("A", length=600)
LONGER = deed("B", ENTRY, shown={"length": 600}, length=610)
SHORTER = deed("C", ENTRY, shown={"length": 600}, length=590)
VOID = deed("C", ENTRY, shown={"voided": False}, voided=True)


@pytest.mark.parametrize(
    ("deeds", "name", "right", "wrong"),
    [
        ({FIVE, HUNDRED}, "count", [[105]], [[5], [205], [105, 5]]),
        ({FIVE, HUNDRED, TOTAL_OF_BOTH}, "count", [[103]], [[203], [105], [103, 105], [103, 103]]),
        ({FIVE, HUNDRED, TOTAL_OF_ONE}, "count", [[108], [108, 8], [105, 8]], [[8], [105], [8, 5], [108, 9]]),
        ({ENTRY, LONGER}, "length", [[610]], [[600], [610, 600]]),
        ({ENTRY, LONGER, SHORTER}, "length", [[610, 590], [590, 610]], [[610], [610, 590, 600]]),
        ({ENTRY, VOID}, "voided", [[True]], [[False], [False, True]]),
        ({ENTRY, VOID, LONGER}, "voided", [[False, True], [True, False]], [[True], [False]]),
    ],
)
def test_only_the_right_values_and_real_conflicts_pass(deeds, name, right, wrong):
    assert [sides for sides in right + wrong if not field_fault(deeds, name, sides)] == right
