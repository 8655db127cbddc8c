"""What a radio-tag run stores."""

from estimation.radio_tracks import Deployment, Detection, FatePeriod
from weirlog.analysis.stored import IsoDate, Number, Part, Result, Settings


class RadioFish(Part):
    """A radio tag's record, and its track. `fate` is the confirmed one, or else the one proposed."""

    id: str
    version: int
    date: IsoDate
    frequency: str | None
    code: str | None
    species: str
    recovered_on: IsoDate | None
    fate: str
    comment: str | None
    fish__sex: str | None
    fish__length: Number | None
    fish__mark_given: str | None
    deployment: Deployment
    detections: list[Detection]
    proposed_fate: str
    reason: str


class RadioResult(Result):
    fish: list[RadioFish]
    periods: tuple[FatePeriod, ...]
    unassigned: tuple[Detection, ...]
    fate_labels: dict[str, str]

    def label(self, fate: str) -> str:
        return self.fate_labels.get(fate, fate)


class RadioSettings(Settings):
    early_death_days: int
