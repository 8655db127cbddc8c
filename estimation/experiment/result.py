"""What `two_event` returns."""

import textwrap
from dataclasses import asdict, dataclass, field

from estimation.composition import Composition
from estimation.experiment.counting import Account
from estimation.experiment.fish import Fish
from estimation.experiment.lengths import LengthShift
from estimation.experiment.lost_tags import TagLoss
from estimation.experiment.mixing import Consistency
from estimation.experiment.models import Alternative
from estimation.experiment.run_composition import CompositionSource
from estimation.experiment.selectivity import Selectivity
from estimation.experiment.sex_readings import SexReadings
from estimation.history_bootstrap import Bootstrap
from estimation.results import Estimate
from estimation.text_tables import number, text_table


@dataclass(frozen=True, kw_only=True)
class TwoEventEstimate(Estimate):
    """The estimate of one `model`, with the `reasons` for it and the `alternatives` beside it.

    `chosen` and `recommended` are keys of `alternatives`, and differ only under an override. `stayed` is the
    radio-tag share. `spawners` is the estimate less the fish `removed` after it. `females` has the
    composition's females, with a leading interval. With `replacement`, the estimates are Bailey's.
    `length_shift`, `sex_readings` and `tag_loss` are what the recaptures show of the crew's practice, and
    `assumptions` says what was found or taken on trust where no warning is due.
    """

    estimate: float
    se: float
    model: str
    chosen: str
    recommended: str
    reasons: tuple[str, ...]
    alternatives: dict[str, Alternative]
    account: Account
    selectivity: tuple[Selectivity, ...]
    consistency: tuple[Consistency, ...]
    stayed: Estimate | None
    bootstrap: Bootstrap | None
    composition: Composition | None
    composition_sources: tuple[CompositionSource, ...]
    removed: int
    spawners: float
    counted: Fish = field(repr=False, compare=False)
    females: Estimate | None = None
    replacement: bool = False
    length_shift: LengthShift | None = None
    sex_readings: SexReadings | None = None
    tag_loss: TagLoss | None = None
    assumptions: tuple[str, ...] = ()

    def sections(self) -> list[str]:
        reasons = [
            textwrap.fill(reason, 100, initial_indent="- ", subsequent_indent="  ")
            for reason in (*self.reasons, *self.assumptions)
        ]
        alternatives = [
            {
                "model": model.label + (" *" if name == self.chosen else ""),
                **{key: getattr(model, key) for key in ("estimate", "se", "lower", "upper")},
            }
            for name, model in self.alternatives.items()
            if not model.unavailable
        ]
        left_out = [
            {"left out": removal.pop("description"), **removal, "rule": None}
            for removal in map(asdict, self.account.removed)
        ]
        females = self.females
        return [
            f"Females   {number(females.estimate)}, SE {number(females.se)}, {females.interval}"
            if females
            else "",
            "\n".join([f"Model     {self.model}{' (Bailey)' if self.replacement else ''}", *reasons]),
            f"Spawners  {self.spawners:,.1f}, after {self.removed:,} removed" if self.removed else "",
            text_table(alternatives),
            *super().sections(),
            text_table(left_out) if left_out else "",
            str(self.bootstrap or ""),
            *(self.composition.sections()[:2] if self.composition else ()),
        ]
