"""What a kind of analysis must provide."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from django import forms

from estimation.results import Caution, Estimate
from weirlog.analysis.stored import Number, Result, as_stored
from weirlog.jobs.progress import Progress
from weirlog.projects.models import Season

Json = dict[str, Any]


class NotReady(Exception):
    """There is nothing to analyse yet. The message says which records to enter."""


@dataclass(frozen=True, kw_only=True)
class Headline:
    """The one number that stands for a run. `parts` are its named pieces, such as females and males.

    `is_abundance` says that it is the season's fish, to set against the goal and against other years,
    less the fish that were `removed` before they could spawn.
    """

    label: str
    estimate: Number | None
    se: Number | None = None
    lower: Number | None = None
    upper: Number | None = None
    interval_kind: str = ""
    note: str = ""
    parts: Sequence[tuple[str, Number | None]] = ()
    decimals: int = 0
    is_abundance: bool = False
    removed: int = 0

    @classmethod
    def of(cls, estimate: Estimate, label: str, **others: Any) -> "Headline":
        return cls(
            label=label,
            estimate=estimate.estimate,
            se=estimate.se,
            lower=estimate.lower,
            upper=estimate.upper,
            interval_kind=estimate.interval.kind if estimate.interval else "",
            **others,
        )

    @property
    def spawners(self) -> "Headline":
        """The estimate and its limits, less the fish removed."""
        estimate, lower, upper = (
            None if fish is None else max(fish - self.removed, 0)
            for fish in (self.estimate, self.lower, self.upper)
        )
        return replace(self, estimate=estimate, lower=lower, upper=upper, removed=0)


@dataclass(frozen=True)
class Outcome:
    """`result` may hold anything that `estimation.results.plain` can turn into JSON."""

    result: Mapping[str, Any]
    headline: Headline | None = None
    warnings: Sequence[Caution] = ()

    @classmethod
    def of(
        cls, result: Result, headline: Headline | None = None, warnings: Sequence[Caution] = ()
    ) -> "Outcome":
        return cls(result.to_json(), headline, warnings)


class OptionsForm(forms.Form):
    """A kind's settings. Each field's `initial` is its default, and cleaned values must be JSON-ready."""

    def __init__(self, *args: Any, season: Season, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.season = season


@dataclass(frozen=True, kw_only=True)
class Kind:
    """`gather` reads the database and `compute` does not, so a run can be repeated from its stored inputs.

    `species_in` gives the species for which a season has this analysis: none, if it does not apply.
    `reads` says which other seasons' changes bear on it. `result_type` reads what its runs store.
    With `is_count`, its headline is of fish that were counted, and stands beside a season's estimate.
    With `is_index`, its number rests on other years' factors, so a season's reported escapement is better.
    """

    name: str
    label: str
    description: str
    species_in: Callable[[Season], Iterable[str]]
    gather: Callable[[Season, str, Json], Json]
    compute: Callable[[Json, Json, np.random.Generator, Progress], Outcome]
    options_form: type[OptionsForm] = OptionsForm
    reads: Literal["own season", "earlier seasons", "all seasons"] = "own season"
    result_type: type[Result] | None = None
    is_count: bool = False
    is_index: bool = False

    def options(self, season: Season, chosen: Json) -> Json:
        """Every option: the chosen ones over the defaults."""
        fields = self.options_form(season=season).fields
        return {name: chosen.get(name, field.initial) for name, field in fields.items()}


def given_cautions(inputs: Json) -> list[Caution]:
    """Those that `gather` put under "cautions", from the rules of which fish count."""
    return as_stored(list[Caution], inputs.get("cautions", ()))
