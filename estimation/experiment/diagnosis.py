"""Work through the selectivity tests to the groups in which capture was even."""

from collections.abc import Callable, Sequence

from estimation.errors import EstimationError
from estimation.experiment import groups as split
from estimation.experiment.fish import Fish
from estimation.experiment.groups import Group, Sharing
from estimation.experiment.models import (
    AS_PLANNED,
    MODEL_LABELS,
    Alternative,
    Inspection,
    stratified,
    unavailable,
)
from estimation.experiment.selectivity import Protocol, Selectivity
from estimation.radio_correction import RadioGroup
from estimation.results import Caution


class Diagnosis:
    """The four Petersen `models` of an experiment, and the one that selectivity calls for."""

    def __init__(
        self,
        fish: Fish,
        protocol: Protocol,
        radio: Sequence[RadioGroup],
        length_breaks: Sequence[float] | None,
        min_recaptures: int,
        inspection: Inspection = AS_PLANNED,
        unsexed: Sequence[Sharing] = (),
    ) -> None:
        self.unsexed = unsexed
        self.fish, self.protocol, self.radio, self.inspection = fish, protocol, radio, inspection
        self.length_breaks, self.min_recaptures = length_breaks, min_recaptures
        self._verdicts: dict[tuple[str, str], Selectivity] = {}
        self.everyone = split.whole_run(fish)
        self.models = {"pooled": stratified("pooled", [self.everyone], radio, inspection)}
        self._fit("by-sex", self._by_sex)
        self._fit("by-length", lambda: self._by_length([self.everyone]))
        self._fit("by-sex-and-length", lambda: self._by_length(self._by_sex()))

    def test(self, trait: str, group: Group) -> Selectivity:
        if (trait, group.name) not in self._verdicts:
            run = self.protocol.length if trait == "length" else self.protocol.sex
            self._verdicts[trait, group.name] = run(self.fish, group.members, group.name)
        return self._verdicts[trait, group.name]

    def tests_within(self, group: Group) -> list[Selectivity]:
        return [self.test(trait, group) for trait in (("length",) if group.by_sex else ("length", "sex"))]

    def path(self) -> tuple[list[Alternative], list[Caution]]:
        """The models passed through, from pooled to the one called for. Each step retests within strata."""
        path, cautions = [self.models["pooled"]], []
        done: set[str] = set()
        given_up: set[str] = set()
        while (
            selective := {
                verdict.trait
                for group in path[-1].groups
                for verdict in self.tests_within(group)
                if verdict.stratify
            }
            - done
            - given_up
        ):
            # Sex comes first: the sexes differ in size, so it often accounts for both.
            trait = max(selective)
            model = self.models["by-sex-and-length" if done else f"by-{trait}"]
            if obstacle := model.unavailable or _without_recaptures(model):
                given_up.add(trait)
                message = (
                    f"Sampling was selective by {trait}, but that cannot be allowed for, so the estimate"
                )
                cautions.append(Caution("cannot_stratify", f"{message} may be biased. {obstacle}"))
            else:
                done.add(trait)
                path.append(model)
        still = [g.name for g in path[-1].groups if "length" in done and self.test("length", g).stratify]
        if still:
            cautions.append(
                Caution(
                    "still_selective",
                    f"Sampling is still selective by length within {'; '.join(still)}, so the estimate "
                    "may be biased. Try other length breaks, or inspect more fish to allow narrower strata.",
                )
            )
        return path, cautions

    def verdicts_along(self, path: Sequence[Alternative]) -> list[Selectivity]:
        """Each verdict once. A trait that cannot be tested in the whole run is not mentioned again."""
        overall = self.tests_within(self.everyone)
        testable = [verdict.trait for verdict in overall if verdict.case]
        groups = {group.name: group for step in path[1:] for group in step.groups}
        retests = (verdict for group in groups.values() for verdict in self.tests_within(group))
        return [*overall, *(verdict for verdict in retests if verdict.trait in testable)]

    def _fit(self, name: str, make_groups: Callable[[], list[Group]]) -> None:
        try:
            self.models[name] = stratified(name, make_groups(), self.radio, self.inspection)
        except EstimationError as error:
            self.models[name] = unavailable(name, error)

    def _by_sex(self) -> list[Group]:
        sexes = split.by_sex(self.fish, self.unsexed)
        if len(sexes) < 2:
            raise EstimationError("Only one sex was recorded.")
        return sexes

    def _by_length(self, parents: list[Group]) -> list[Group]:
        """Only the parents that are selective by length are split, or all of them if none is."""
        selective = [parent.name for parent in parents if self.test("length", parent).stratify]
        groups = []
        for parent in parents:
            breaks = self.length_breaks
            if breaks is None and (parent.name in selective or not selective):
                breaks = split.find_breaks(self.fish, parent.members, self.protocol, self.min_recaptures)
            groups += split.by_length(self.fish, parent, breaks or ())
        if len(groups) > len(parents):
            return groups
        if self.length_breaks is not None:
            raise EstimationError("The length breaks given leave all the fish in one stratum.")
        if all(self.test("length", parent).case is None for parent in parents):
            raise EstimationError("It needs lengths from both events and from recaptures.")
        raise EstimationError(
            f"No length break leaves {self.min_recaptures} recaptures on each side. Inspect more fish, or "
            "give the breaks."
        )


def _without_recaptures(model: Alternative) -> str:
    empty = "; ".join(group.name for group in model.groups if not group.counts[2])
    label = MODEL_LABELS[model.method].lower()
    return f"Stratified {label}, there is no recapture in: {empty}. Inspect more fish." if empty else ""
