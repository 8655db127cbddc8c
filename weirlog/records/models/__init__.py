"""One table for each form, with the history of changes and what awaits review."""

from django.apps import apps

from weirlog.records.definitions import Form
from weirlog.records.models.base import Record as Record
from weirlog.records.models.bycatch import BycatchCount as BycatchCount
from weirlog.records.models.capture import CaptureEvent as CaptureEvent
from weirlog.records.models.capture import Fish as Fish
from weirlog.records.models.history import Change as Change
from weirlog.records.models.history import Checkpoint as Checkpoint
from weirlog.records.models.history import Ledger as Ledger
from weirlog.records.models.notes import LogEntry as LogEntry
from weirlog.records.models.notes import Photo as Photo
from weirlog.records.models.notes import Picture as Picture
from weirlog.records.models.office import PunchPeriod as PunchPeriod
from weirlog.records.models.office import ScaleAge as ScaleAge
from weirlog.records.models.office import SeasonSummary as SeasonSummary
from weirlog.records.models.radio import Detection as Detection
from weirlog.records.models.radio import RadioTag as RadioTag
from weirlog.records.models.radio import TrackingSurvey as TrackingSurvey
from weirlog.records.models.review import Flag as Flag
from weirlog.records.models.review import LockChange as LockChange
from weirlog.records.models.review import ReviewedDay as ReviewedDay
from weirlog.records.models.survey import SpawnerSurvey as SpawnerSurvey
from weirlog.records.models.survey import SurveyCount as SurveyCount
from weirlog.records.models.sync import Alias as Alias
from weirlog.records.models.sync import Conflict as Conflict
from weirlog.records.models.sync import Device as Device
from weirlog.records.models.sync import Operation as Operation
from weirlog.records.models.trap import EfficiencyRelease as EfficiencyRelease
from weirlog.records.models.trap import RetentionCheck as RetentionCheck
from weirlog.records.models.trap import TrapCatch as TrapCatch
from weirlog.records.models.trap import TrapCheck as TrapCheck
from weirlog.records.models.weir import WeirCount as WeirCount
from weirlog.records.models.weir import WeirDay as WeirDay


def model_of(form: Form) -> type[Record]:
    return apps.get_model("records", form.name.replace("_", ""))
