"""Crews' practices, alone and in likely pairs, with the warnings that name the true cause of each."""

from dataclasses import dataclass
from typing import Any

from benchmarks.calibration.crews import Crew


@dataclass(frozen=True)
class Practice:
    """A season with no `causes` is clean: any of the `ALARMS` is then a false one."""

    crew: Crew
    causes: frozenset[str] = frozenset()


ALARMS = frozenset(
    {"length_shift", "sex_misread", "unmarked_repeats", "tag_loss", "tag_loss_unknown", "unsexed_differ"}
    | {"rows_duplicated", "sex_codes_reversed", "length_units", "tag_on_many_fish", "middle_lengths_favored"}
)

_Part = tuple[dict[str, Any], str]
SMALL: _Part = ({"caught": (0.1, 0.1), "run": 4000}, "")
DATED: _Part = ({"dated": True}, "")
BY_SIZE: _Part = ({"favors_size": (0.8, 0.8)}, "")
WEIR_FAVORS_MALES: _Part = ({"favors_males": (0.8, 0)}, "")
CARCASSES_FAVOR_FEMALES: _Part = ({"favors_males": (0, -0.8)}, "")
BY_SEX: _Part = ({"favors_males": (0.8, 0.8)}, "")
AGED: _Part = ({"aged": True}, "")
SUBSAMPLE: _Part = ({"caught": (0.3, 0.6), "sampled": (1, 0.1)}, "")
MISREAD: _Part = ({"misread": (0.3, 0)}, "sex_misread")
SHIFT: _Part = ({"length_shift": -35}, "length_shift")
REPEATS: _Part = ({"passes": 4, "run": 1000, "caught": (0.3, 0.6)}, "unmarked_repeats")
SECONDARY: _Part = ({"tag_loss": 0.15, "secondary_mark": True}, "")
DOUBLE: _Part = ({"tag_loss": 0.15, "double_tagged": 0.3}, "tag_loss")


def _of(*parts: _Part, **more: Any) -> Practice:
    settings = {name: value for given, _ in parts for name, value in given.items()}
    return Practice(Crew(**settings | more), frozenset(cause for _, cause in parts if cause))


def _unsexed(which: str) -> _Part:
    return {"unsexed": which}, "unsexed_differ"


def _weir(share: float) -> _Part:
    return {"run": 2000, "caught": (share, 0.15)}, ""


PRACTICES = {
    "Clean": {
        "30% caught in each event": _of(),
        "10% caught, with dates": _of(SMALL, DATED),
        "Both events favor large fish": _of(BY_SIZE),
        "Event 1 favors males a little": _of(SMALL, favors_males=(0.4, 0)),
        "A tenth unsexed at random, with dates": _of(DATED, unsexed="any"),
        "Four passes, and unmarked fish get a mark": _of(({**REPEATS[0], "marks_unmarked": True}, "")),
        "Double tags, none lost": _of(double_tagged=0.3),
    },
    "A subsample is sexed and measured": {
        "A tenth of event 2; event 1 favors males": _of(SUBSAMPLE, WEIR_FAVORS_MALES),
        "A tenth of event 2; event 1 favors males a little": _of(SUBSAMPLE, favors_males=(0.3, 0)),
        "A tenth of event 2; both events favor males": _of(SUBSAMPLE, favors_males=(0.8, 0.8)),
        "A fifth of event 1; event 2 favors females": _of(CARCASSES_FAVOR_FEMALES, sampled=(0.2, 1)),
        "Every recapture and a tenth of the rest": _of(SUBSAMPLE, WEIR_FAVORS_MALES, recaptures_sampled=1),
        "No recapture and all of the rest": _of(WEIR_FAVORS_MALES, recaptures_sampled=0),
    },
    "Sex is misread in event 1": {
        "Three males in ten": _of(MISREAD),
        "Three males in ten, 10% caught": _of(MISREAD, SMALL),
        "One fish in twenty, of either sex": _of(MISREAD, misread=(0.05, 0.05)),
        "Three males in ten; event 2 favors females": _of(MISREAD, CARCASSES_FAVOR_FEMALES),
        "Three males in ten; only event 1 takes scales": _of(MISREAD, AGED),
    },
    "Lengths shift, and both events favor large fish": {
        "35 mm shorter": _of(SHIFT, BY_SIZE),
        "10 mm longer": _of(SHIFT, BY_SIZE, length_shift=10),
        "Males alone 45 mm longer": _of(SHIFT, BY_SIZE, length_shift=0, kype=45),
    },
    "Unmarked fish go back unmarked": {
        "Four passes catch 60%": _of(REPEATS),
        "Four passes catch 15%": _of(REPEATS, run=3000, caught=(0.2, 0.15)),
        "Four passes; both events favor males": _of(REPEATS, favors_males=(0.8, 0.8)),
        "Four passes; both events favor late fish": _of(REPEATS, DATED, favors_late=(1.2, 1.2)),
    },
    "15% of tags are lost": {
        "Secondary marks": _of(SECONDARY),
        "Three in ten double-tagged": _of(DOUBLE),
        "All double-tagged, 10% caught": _of(DOUBLE, SMALL, double_tagged=1),
        "Three in ten double-tagged; both events favor males": _of(DOUBLE, favors_males=(0.8, 0.8)),
    },
    "Fish of unknown sex differ": {
        "Bright fish in event 1": _of(_unsexed("bright")),
        "Decayed fish in event 2": _of(_unsexed("decayed")),
        "Small fish in both": _of(_unsexed("small")),
        "Half the females in event 2; both events favor males": _of(_unsexed("female carcasses"), BY_SEX),
        "Half the females in event 2; both favor males, 10% caught": _of(
            _unsexed("female carcasses"), BY_SEX, SMALL
        ),
        "Small fish in event 1; both events favor males": _of(_unsexed("small at marking"), BY_SEX),
        "Small fish in event 2; both events favor males": _of(_unsexed("small carcasses"), BY_SEX),
    },
    "Pairs": {
        "Subsample and misread sex": _of(SUBSAMPLE, MISREAD, WEIR_FAVORS_MALES),
        "A fifth of event 1 sexed, and misread; event 2 favors females": _of(
            MISREAD, CARCASSES_FAVOR_FEMALES, misread=(0.25, 0.05), sampled=(0.2, 1), run=6000
        ),
        "Subsample and shifted lengths": _of(SUBSAMPLE, SHIFT, BY_SIZE, sampled=(1, 0.3)),
        "Subsample and unmarked repeats": _of(REPEATS, WEIR_FAVORS_MALES, sampled=(1, 0.2)),
        "Misread sex and shifted lengths": _of(MISREAD, SHIFT, BY_SIZE),
        "Misread sex and unmarked repeats": _of(MISREAD, REPEATS),
        "Misread sex and decayed fish": _of(MISREAD, _unsexed("decayed")),
        "Misread sex and lost tags, with secondary marks": _of(MISREAD, SECONDARY),
        "Unmarked repeats and lost tags, with double tags": _of(REPEATS, DOUBLE),
    },
    "A weir marks most of the run": {
        "90%": _of(_weir(0.9)),
        "95%, with dates": _of(_weir(0.95), DATED),
        "99%": _of(_weir(0.99)),
        "95%; small fish slip past": _of(_weir(0.95), favors_size=(0.8, 0)),
        "95%; both events favor large fish": _of(_weir(0.95), BY_SIZE),
        "95%; event 2 favors females": _of(_weir(0.95), CARCASSES_FAVOR_FEMALES),
        "95%; a tenth of event 2 is sexed": _of(_weir(0.95), sampled=(1, 0.1)),
        "95%; one male in ten is misread": _of(_weir(0.95), MISREAD, misread=(0.1, 0)),
        "97%; sex is misread, and event 2 favors females": _of(
            _weir(0.97), MISREAD, CARCASSES_FAVOR_FEMALES, misread=(0.25, 0.05)
        ),
        "95%; lost tags, with double tags": _of(_weir(0.95), DOUBLE),
        "90%; unmarked repeats": _of(REPEATS, caught=(0.9, 0.4)),
    },
}
