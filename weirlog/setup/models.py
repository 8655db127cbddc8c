import datetime

from django.db import models

from weirlog.accounts.models import OneTimeLink
from weirlog.projects.models import Project
from weirlog.projects.roles import Role

INVITATION_LIFE = datetime.timedelta(days=14)


class Invitation(OneTimeLink):
    """A place in a project, taken up with a new account or with one that its holder has already."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    name = models.CharField("who it is for", max_length=150)
