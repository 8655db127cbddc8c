"""A project, its seasons, and the lists that its records draw on."""

import datetime
import uuid
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from weirlog.projects.roles import Role
from weirlog.projects.standard_codes import CODE_LISTS
from weirlog.rules.longitudes import Whereabouts, zone_longitude
from weirlog.rules.tags import lot_tag


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    slug = models.SlugField(max_length=60, unique=True)
    name = models.CharField(max_length=120)
    agency = models.CharField(max_length=200, blank=True)
    description = models.TextField(blank=True, max_length=5000)
    time_zone = models.CharField(max_length=60, default="America/Anchorage")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"/p/{self.slug}/"

    def code_labels(self, code_list: str) -> dict[str, str]:
        return dict(self.codes.filter(code_list=code_list).values_list("code", "label"))

    def whereabouts(self) -> Whereabouts:
        longitudes = self.sites.values_list("longitude", flat=True)
        return Whereabouts([each for each in longitudes if each is not None], zone_longitude(self.time_zone))


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_a_project")]


class Season(models.Model):
    class Kind(models.TextChoices):
        WEIR = "weir", "Adult weir"
        TWO_EVENT = "two_event", "Two-event study"
        OPEN_POPULATION = "open_population", "Open population"
        SMOLT_TRAP = "smolt_trap", "Smolt trap"
        SURVEYS = "surveys", "Surveys"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="seasons")
    year = models.PositiveSmallIntegerField(validators=[MinValueValidator(1850), MaxValueValidator(2200)])
    kind = models.CharField(max_length=20, choices=Kind)
    species = models.CharField("study species", max_length=80)
    counted_species = models.JSONField(default=list, blank=True)
    length_type = models.CharField(max_length=80, default="MEF")
    start_date = models.DateField(null=True, blank=True)
    end_date = models.DateField(null=True, blank=True)
    cutover_hour = models.PositiveSmallIntegerField(
        "cut-over hour",
        default=0,
        validators=[MaxValueValidator(23)],
        help_text="Work before this hour belongs to the day before.",
    )
    tags_at_weir = models.BooleanField("fish are tagged at the weir", default=False)
    unmarked_get_mark = models.BooleanField("unmarked fish get a mark in event 2", null=True, blank=True)
    head_tag_on_adipose_clip = models.BooleanField("an adipose clip calls for a head tag", default=False)
    scale_goal = models.PositiveIntegerField("scale-sample goal", null=True, blank=True)
    scales_per_card = models.PositiveSmallIntegerField(
        "fish on a scale card", default=10, validators=[MinValueValidator(1)]
    )
    broodstock_limit = models.PositiveIntegerField(null=True, blank=True)
    precision_goal = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(0.01), MaxValueValidator(1)],
        help_text="The interval's half-width as a share of the estimate: 0.25 is ±25%.",
    )
    precision_confidence = models.FloatField(
        default=0.95, validators=[MinValueValidator(0.5), MaxValueValidator(0.999)]
    )
    simulated = models.BooleanField(default=False)
    notes = models.TextField(
        blank=True, max_length=5000, help_text="Shown on the dashboard: sources, caveats."
    )
    locked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-year"]
        constraints = [models.UniqueConstraint(fields=["project", "year"], name="one_season_a_year")]

    def __str__(self) -> str:
        return f"{self.project.name} {self.year}"

    def get_absolute_url(self) -> str:
        return f"{self.project.get_absolute_url()}{self.year}/"

    @property
    def locked(self) -> bool:
        return self.locked_at is not None

    def today(self) -> datetime.date:
        """The sampling day that is under way."""
        now = timezone.now().astimezone(ZoneInfo(self.project.time_zone))
        return (now - datetime.timedelta(hours=self.cutover_hour)).date()


class Place(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    retired = models.BooleanField(default=False)

    class Meta:
        abstract = True
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_%(class)s_a_name")]

    def __str__(self) -> str:
        return self.name


class Site(Place):
    class Kind(models.TextChoices):
        WEIR = "weir"
        TRAP = "trap"
        OTHER = "other"

    project = models.ForeignKey(Project, models.PROTECT, related_name="sites")
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.OTHER)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)


class Reach(Place):
    project = models.ForeignKey(Project, models.PROTECT, related_name="reaches")
    miles = models.FloatField("length in miles", null=True, blank=True)
    design = models.CharField(max_length=80, blank=True, help_text="How it was chosen: standard, random.")
    stratum = models.CharField(max_length=80, blank=True)


class Code(models.Model):
    """One entry of a code list. Records hold its text, so it is retired and never deleted."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="codes")
    code_list = models.CharField(max_length=40, choices=CODE_LISTS)
    code = models.CharField(max_length=80)
    label = models.CharField(max_length=200)
    agency_code = models.CharField(max_length=40, blank=True)
    details = models.JSONField(default=dict, blank=True)
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "code_list", "code"], name="one_code")]


class TagLot(models.Model):
    """A run of numbered tags."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    season = models.ForeignKey(Season, models.CASCADE, related_name="tag_lots")
    prefix = models.CharField(max_length=20, blank=True)
    first = models.PositiveBigIntegerField("first number")
    last = models.PositiveBigIntegerField("last number")
    digits = models.PositiveSmallIntegerField(default=4, validators=[MaxValueValidator(20)])
    colour = models.CharField(max_length=80, blank=True)

    class Meta:
        ordering = ["prefix", "first"]

    def tag(self, number: int) -> str:
        return lot_tag(self.prefix, self.digits, number)


class Goal(models.Model):
    """A season's escapement goal for one species."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="goals")
    species = models.CharField(max_length=80)
    lower = models.PositiveIntegerField("lower bound")
    upper = models.PositiveIntegerField("upper bound", null=True, blank=True)

    class Meta:
        ordering = ["species"]
        constraints = [models.UniqueConstraint(fields=["season", "species"], name="one_goal_a_species")]
