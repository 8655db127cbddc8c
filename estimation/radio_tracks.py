"""Radio-tagged fish: their tracks, a proposed fate for each, and the fates by tagging period."""

import bisect
import datetime
import itertools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from estimation.errors import EstimationError
from estimation.results import Caution
from estimation.surveys.counts import grouped
from estimation.text_tables import text_table

Zone = Literal["study_area", "tagging_site", "outside", "fishery"]
FATES = ("stayed", "left", "harvested", "died", "regurgitated", "never_located")


@dataclass(frozen=True)
class Deployment:
    """One transmitter in one fish. `fate` is the one that the biologist has confirmed."""

    tag: str
    date: datetime.date
    recovered_on: datetime.date | None = None
    fate: str | None = None


@dataclass(frozen=True)
class Detection:
    tag: str
    date: datetime.date
    location: str = ""
    mortality: bool = False


@dataclass(frozen=True)
class Track:
    deployment: Deployment
    detections: tuple[Detection, ...]
    proposed_fate: str
    reason: str

    @property
    def fate(self) -> str:
        return self.deployment.fate or self.proposed_fate


@dataclass(frozen=True)
class FatePeriod:
    """The fish tagged from `first` to `last`, by fate."""

    first: datetime.date
    last: datetime.date
    tagged: int
    fates: Mapping[str, int]


@dataclass(frozen=True)
class RadioTracks:
    """`tracks` are in the order of the deployments. `unassigned` detections fit no one fish."""

    tracks: tuple[Track, ...]
    periods: tuple[FatePeriod, ...]
    unassigned: tuple[Detection, ...]
    warnings: tuple[Caution, ...]

    def __str__(self) -> str:
        rows = [{"period": f"{p.first} to {p.last}", "tagged": p.tagged, **p.fates} for p in self.periods]
        return "\n".join([text_table(rows), *(f"Warning: {warning.message}" for warning in self.warnings)])


def radio_tracks(
    deployments: Sequence[Deployment],
    detections: Iterable[Detection] = (),
    *,
    zones: Mapping[str, Zone] | None = None,
    period_ends: Iterable[datetime.date] = (),
    early_death_days: int = 7,
) -> RadioTracks:
    """Give each detection to the fish that then carried its tag, and propose each fish's fate.

    `zones` says where each location lies; any other is in the study area. The last detection decides the
    fate, unless a lasting mortality signal began within `early_death_days` of tagging. Detections on one
    day are taken in the order given. Each date in `period_ends` is the last of a tagging period.

    >>> day = datetime.date(2003, 9, 3)
    >>> heard = [Detection("361-23", day + datetime.timedelta(9), "Situk River")]
    >>> radio_tracks([Deployment("361-23", day)], heard, zones={"Situk River": "outside"}).tracks[0].fate
    'left'
    """
    if not deployments:
        raise EstimationError("No radio tag has been deployed. Enter one for each fish.", code="no_data")
    for fish in deployments:
        if fish.recovered_on and fish.recovered_on < fish.date:
            raise EstimationError(f"Tag {fish.tag} was recovered before it was deployed. Correct its dates.")
    carriers = grouped(range(len(deployments)), lambda i: deployments[i].tag)
    heard: list[list[Detection]] = [[] for _ in deployments]
    unassigned: list[Detection] = []
    for detection in sorted(detections, key=lambda detection: detection.date):
        carrier = _carrier(deployments, carriers.get(detection.tag, []), detection.date)
        (unassigned if carrier is None else heard[carrier]).append(detection)
    tracks = tuple(
        Track(fish, tuple(track), *_proposal(fish, track, zones or {}, early_death_days))
        for fish, track in zip(deployments, heard, strict=True)
    )
    shared = [tag for tag, users in carriers.items() if _overlap([deployments[i] for i in users])]
    return RadioTracks(
        tracks,
        _periods(tracks, sorted(period_ends)),
        tuple(unassigned),
        _cautions(tracks, shared, unassigned),
    )


def _is_free(fish: Deployment) -> bool:
    """Whether its transmitter could have gone into another fish. A fishery's date is often not known."""
    return fish.recovered_on is not None or fish.fate == "harvested"


def _carrier(deployments: Sequence[Deployment], users: list[int], date: datetime.date) -> int | None:
    begun = sorted((i for i in users if deployments[i].date <= date), key=lambda i: deployments[i].date)
    carrying = [i for i in begun if (deployments[i].recovered_on or date) >= date]
    return carrying[-1] if carrying and not _overlap([deployments[i] for i in carrying]) else None


def _overlap(users: list[Deployment]) -> bool:
    users = sorted(users, key=lambda fish: fish.date)
    return any(
        not _is_free(earlier) or (earlier.recovered_on or later.date) > later.date
        for earlier, later in itertools.pairwise(users)
    )


def _proposal(
    fish: Deployment, track: list[Detection], zones: Mapping[str, Zone], early_death_days: int
) -> tuple[str, str]:
    if not track:
        return "never_located", "It was not heard after release."
    last = track[-1]
    places = [zones.get(detection.location, "study_area") for detection in track]
    where = f"at {last.location} on {last.date}" if last.location else f"on {last.date}, with no location"
    if places[-1] in ("fishery", "outside"):
        return "harvested" if places[-1] == "fishery" else "left", f"It was last heard {where}."
    # A resting fish can trip the mortality switch, so only a signal that lasts to the end counts.
    still = list(itertools.takewhile(lambda detection: detection.mortality, reversed(track)))
    if len(still) == len(track) and set(places) == {"tagging_site"}:
        return "regurgitated", "It gave only mortality signals, all at the tagging site."
    if still and (days := (still[-1].date - fish.date).days) <= early_death_days:
        return "died", f"A lasting mortality signal began on day {days} after tagging."
    if "study_area" not in places:
        return "died" if still else "never_located", f"It was heard only near release, last {where}."
    return "stayed", f"It reached the study area, and was last heard {where}."


def _periods(tracks: tuple[Track, ...], ends: list[datetime.date]) -> tuple[FatePeriod, ...]:
    seen = {track.fate for track in tracks}
    fates = [*(fate for fate in FATES if fate in seen), *sorted(seen - set(FATES))]
    periods = []
    for _, tagged in sorted(grouped(tracks, lambda t: bisect.bisect_left(ends, t.deployment.date)).items()):
        dates, counts = [track.deployment.date for track in tagged], Counter(track.fate for track in tagged)
        periods.append(
            FatePeriod(min(dates), max(dates), len(tagged), {fate: counts[fate] for fate in fates})
        )
    return tuple(periods)


def _cautions(
    tracks: tuple[Track, ...], shared: list[str], unassigned: list[Detection]
) -> tuple[Caution, ...]:
    cautions = [
        Caution(
            "tag_in_two_fish", f"Tag {tag} is in two fish at once. Correct a code, or enter its recovery."
        )
        for tag in shared
    ]
    if unassigned:
        tags = ", ".join(sorted({detection.tag for detection in unassigned}))
        message = (
            f"Detections that fit no one fish are left out ({len(unassigned)}, of {tags}). "
            "Check their codes and dates against the tags deployed."
        )
        cautions.append(Caution("unassigned_detections", message))
    if unconfirmed := sum(track.deployment.fate is None for track in tracks):
        message = (
            f"The fate of {unconfirmed} of {len(tracks)} fish is only proposed. Review and confirm each."
        )
        cautions.append(Caution("unconfirmed_fates", message))
    return tuple(cautions)
