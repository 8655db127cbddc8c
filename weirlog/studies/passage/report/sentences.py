"""A passage result in words."""

from estimation.passage import share_in_words
from weirlog.analysis.models import Run
from weirlog.analysis.stored import Fit
from weirlog.projects.models import Season
from weirlog.reports.formats import date_range, day, number, percent, species_words
from weirlog.studies.passage.result import Goal, PassageResult, ProjectedRun


def total(result: PassageResult) -> str:
    days = result.days
    operating = [each for each in days if each.status != "not_operating"] or days
    first, last = operating[0].date, operating[-1].date
    parts = [
        f"From {date_range(first, last)}, "
        f"{number(result.counted)} {species_words(result.species)} were counted past {result.site}."
    ]
    if result.estimate is None:
        parts.append(f"About {percent(result.missed_share)} of the run was missed, so there is no total.")
        return " ".join(parts)
    if result.supplied:
        parts.append(f"The records estimate or calculate a further {number(result.supplied)}.")
    if filled := [each for each in days if each.method in ("interpolated", "curve")]:
        span = "one day that was" if len(filled) == 1 else f"{len(filled)} days that were"
        added = result.filled - result.supplied
        more = f"Another {number(added)}" if added else "No further fish"
        parts.append(f"{more} {'was' if added == 1 else 'were'} estimated for {span} not counted in full.")
    if result.filled:
        error = f" (SE {number(result.se)}; {_interval(result)})" if result.se else ""
        share = (
            f", of which {share_in_words(result.filled_share)} is estimated" if result.filled_share else ""
        )
        verb = "to date is" if result.under_way else "was"
        parts.append(f"Passage {verb} {number(result.estimate)}{error}{share}.")
    if taken := result.removed_above:
        parts.append(
            f"Above the weir, {number(taken)} were taken for broodstock or sacrificed, which leaves "
            f"{number(max(result.estimate - taken, 0))} of those that passed."
        )
    if (timing := result.timing) and not result.under_way:
        parts.append(
            f"Half had passed by {day(timing.midpoint)}, and the central half of the run lay from "
            f"{day(timing.first_quarter)} to {day(timing.third_quarter)}."
        )
    return " ".join(parts)


def outlook(run: Run) -> str:
    """How the run stands against earlier years and the goal."""
    result = PassageResult.of(run)
    standing = _against_goal(result)
    # Another estimate leads such a season, and may stand otherwise against the same goal.
    if standing and run.season.kind != Season.Kind.WEIR and run.analysis.species == run.season.species:
        standing += " That is by the weir alone, and not by the study's estimate."
    parts = [_against_earlier_years(result), standing, _projected(result.projection)]
    return " ".join(filter(None, parts))


def goal_range(goal: Goal) -> str:
    return f"{number(goal[0])} to {number(goal[1])}" if goal[1] is not None else f"at least {number(goal[0])}"


def _interval(fit: Fit) -> str:
    return f"95% interval {number(fit.lower)} to {number(fit.upper)}"


def _against_earlier_years(result: PassageResult) -> str:
    others = [year.to_date if result.under_way else year.estimate for year in result.earlier]
    if not others or result.estimate is None:
        return ""
    fish, when = number(result.estimate), day(result.days[-1].date)
    start = (
        f"By {when}, {fish} had passed the weir" if result.under_way else f"In all, {fish} passed the weir"
    )
    if len(others) == 1:
        return f"{start}, against {number(others[0])} in {result.earlier[0].year}."
    return (
        f"{start}, against a mean of {number(sum(others) / len(others))} in {len(others)} earlier years "
        f"(range {number(min(others))} to {number(max(others))})."
    )


def _against_goal(result: PassageResult) -> str:
    if not (progress := result.progress) or not result.goal:
        return ""
    subject = "The count, which is a minimum," if result.estimate is None else "Passage"
    if result.removed_above:
        subject = f"Less the {number(result.removed_above)} taken above the weir, {subject.lower()}"
    verb, goal = "is" if result.under_way else "was", f"the goal of {goal_range(result.goal)}"
    if progress.status == "below":
        return f"{subject} {verb} {number(progress.still_needed)} short of {goal}."
    return f"{subject} {verb} {'above' if progress.status == 'above' else 'within'} {goal}."


def _projected(projection: ProjectedRun | None) -> str:
    if not projection:
        return ""
    interval = f" ({_interval(projection)})" if projection.interval else ""
    sentence = (
        f"Usually {percent(projection.share_passed)} of the run has passed by {day(projection.as_of)}, "
        f"which projects a total of {number(projection.estimate)}{interval}."
    )
    if (chance := projection.chance_of_goal) is None or chance == 1:
        return sentence
    odds = "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"about {percent(chance)}"
    return f"{sentence} The chance of reaching the goal is {odds}."
