"""Whether event 2 met fish again that it could not know again.

Chapman's estimate counts each fish once. Dropping the tagged repeats, while the unmarked ones stay, makes
marks seem rarer than they are. Counting every capture keeps their share right, and is Bailey's (1951) design.
"""

from scipy.special import bdtr

from estimation.experiment.fish import Fish
from estimation.results import Caution

# One repeat may be a line entered twice, and could move the estimate by only a fraction of its SE.
FEWEST_REPEATS = 2
_NEARLY_ALL = 0.9
_TOO_FEW_P = 0.01


def unknown_repeats(fish: Fish, unmarked_get_mark: bool | None) -> tuple[bool, list[Caution]]:
    """Whether every capture must count. `repeat` is set on the known repeats of event 2."""
    if unmarked_get_mark is not None:
        return not unmarked_get_mark, []
    repeats = fish.total(fish.recaptured & fish.repeat)
    if repeats < FEWEST_REPEATS or _would_be_known(fish, repeats):
        return False, []
    message = (
        f"Marked fish were met again {repeats:,} times in event 2, where unmarked fish could not all be "
        "known again, so every capture counts, as in Bailey's estimate."
    )
    return True, [Caution("unmarked_repeats", message)]


def _would_be_known(fish: Fish, marked_repeats: int) -> bool:
    """Unmarked fish were given a tag or mark or were taken, or their repeats are as common as the others'."""
    new = fish.unmarked & ~fish.repeat
    given = (fish.tag != "") | (fish.new_tag != "") | (fish.new_mark != "")
    # A carcass lies where it was, to be found again like the tagged ones.
    taken = (fish.fate != "released") & (fish.fate != "carcass")
    if fish.total(new & (given | taken)) >= _NEARLY_ALL * fish.total(new):
        return True
    repeats = fish.total(fish.unmarked & fish.repeat)
    unmarked_share = fish.total(new) / fish.total(fish.second & ~fish.repeat)
    return bool(repeats and bdtr(repeats, repeats + marked_repeats, unmarked_share) >= _TOO_FEW_P)
