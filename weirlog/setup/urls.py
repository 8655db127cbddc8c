from django.urls import path

from weirlog.setup import (
    link_pages,
    lists,
    members,
    new_season,
    projects,
    protocol,
    punches,
    site_admin,
    tablets,
)
from weirlog.web.routes import PROJECT, SEASON

urlpatterns = [
    # The log hides whatever follows `/link/`.
    path("first-admin/link/<slug:secret>/", link_pages.first_admin, name="first-admin"),
    path("password/link/<slug:secret>/", link_pages.reset_password, name="reset-password"),
    path("join/link/<slug:secret>/", link_pages.join, name="join"),
    path("people/", site_admin.people, name="people"),
    path("projects/new/", projects.new_project, name="new-project"),
    path(f"{PROJECT}seasons/new/", new_season.new_season, name="new-season"),
    path(f"{PROJECT}setup/", projects.details, name="setup-project"),
    path(f"{PROJECT}setup/sites/", lists.sites),
    path(f"{PROJECT}setup/reaches/", lists.reaches),
    path(f"{PROJECT}setup/codes/", lists.codes),
    path(f"{PROJECT}setup/members/", members.members, name="setup-members"),
    path(f"{PROJECT}setup/tablets/", tablets.tablets),
    path(f"{SEASON}setup/", protocol.protocol, name="setup-season"),
    path(f"{SEASON}setup/goals/", lists.goals),
    path(f"{SEASON}setup/tag-lots/", lists.tag_lots),
    path(f"{SEASON}setup/punches/", punches.punch_schedule),
]
