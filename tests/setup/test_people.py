"""Invitations, resets, roles and tablets, with no mail server."""

import uuid

import pytest
from django.test import Client
from django.utils import timezone

from tests.fixtures.projects import PASSWORD, client_of, make_user
from weirlog.accounts.links import first_admin_path
from weirlog.accounts.models import PasswordLink, User
from weirlog.accounts.tokens import issue_token, token_owner
from weirlog.setup.models import Invitation

pytestmark = [pytest.mark.pages, pytest.mark.server]

MEMBERS, TABLETS = "/p/bear-creek/setup/members/", "/p/bear-creek/setup/tablets/"
NEW_PASSWORD = dict.fromkeys(["new_password1", "new_password2"], "eighteen bright hens")


def account(username):
    return {"username": username, "password1": PASSWORD, "password2": PASSWORD}


def role_of(user, project):
    return user.memberships.filter(project=project).values_list("role", flat=True).first()


def invite(admin, role="crew"):
    return (
        client_of(admin)
        .post(MEMBERS, {"invite": "yes", "name": "Night crew", "role": role})
        .context["link"]["url"]
    )


def ask_reset(admin, user):
    return client_of(admin).post(MEMBERS, {"reset": user.memberships.get(project__slug="bear-creek").id})


@pytest.fixture
def site_admin(db):
    user = make_user("keeper")
    user.is_site_admin = True
    user.save()
    return user


def test_the_first_admins_link_works_once_and_ends_the_others(client, project):
    assert "one-time link" in client.get("/", follow=True).text
    earlier, link = first_admin_path(), first_admin_path()
    assert client.get(link).status_code == 200
    client.post(link, account("first"))
    admin = User.objects.get()
    assert (admin.is_site_admin, role_of(admin, project)) == (True, "admin")
    assert [Client().post(path, account("second")).status_code for path in (link, earlier)] == [404, 404]
    assert first_admin_path() is None


def test_a_reset_link_does_not_make_an_admin(people):
    link = ask_reset(people.admin, people.crew).context["link"]["url"]
    assert Client().post(link.replace("/password/", "/first-admin/"), account("sly")).status_code == 404


def test_an_invitation_makes_one_account(people, project, client):
    link = invite(people.admin, "biologist")
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert "a member already" in client_of(people.admin).post(link).text
    assert "username is taken" in client.post(link, account("CREW")).text
    assert "You have joined Bear Creek" in client.post(link, account("night"), follow=True).text
    assert (role_of(User.objects.get(username="night"), project), role_of(people.admin, project)) == (
        "biologist",
        "admin",
    )
    assert Client().post(link, account("day")).status_code == 404


def test_an_invitation_can_be_taken_up_with_an_existing_account(people, project):
    client_of(people.outsider).post(invite(people.admin, "viewer"))
    assert role_of(people.outsider, project) == "viewer"


@pytest.mark.parametrize("end", ["expiry", "withdrawal", "demotion"])
def test_an_invitation_ends(people, client, end):
    link = invite(people.admin)
    if end == "expiry":
        Invitation.objects.update(expires_at=timezone.now())
    elif end == "withdrawal":
        client_of(people.admin).post(MEMBERS, {"withdraw": Invitation.objects.get().id})
    else:
        people.admin.memberships.update(role="crew")
    assert client.post(link, account("late")).status_code == 404


def test_a_reset_ends_sessions_tokens_and_a_lockout(people, client):
    tablet, token = client_of(people.crew), issue_token(people.crew)
    for _ in range(5):
        Client().post("/accounts/sign-in/", {"username": "crew", "password": "guess"})
    superseded, link = (ask_reset(people.admin, people.crew).context["link"]["url"] for _ in range(2))
    assert client.get(superseded).status_code == 404
    assert client.post(link, NEW_PASSWORD).status_code == 302
    assert (tablet.get("/").status_code, token_owner(token), client.get(link).status_code) == (302, None, 404)
    signing_in = {"username": "crew", "password": NEW_PASSWORD["new_password1"]}
    assert Client().post("/accounts/sign-in/", signing_in).status_code == 302


def test_a_project_admin_cannot_take_over_an_account_that_reaches_further(
    people, project, other_season, site_admin
):
    for user in (people.outsider, site_admin):
        project.members.create(user=user, role="viewer")
        assert "Only a site admin" in ask_reset(people.admin, user).text
    assert not PasswordLink.objects.exists()

    link = ask_reset(people.admin, people.crew).context["link"]["url"]
    other_season.project.members.create(user=people.crew, role="crew")
    assert Client().post(link, NEW_PASSWORD).status_code == 404
    link = client_of(site_admin).post("/people/", {"reset": people.crew.id}).context["link"]["url"]
    assert Client().post(link, NEW_PASSWORD).status_code == 302


def test_an_admin_neither_sees_nor_changes_another_projects_people(people, project):
    client, theirs = client_of(people.admin), people.outsider.memberships.get().id
    assert "outsider" not in client.get(MEMBERS).text
    for fields in ({"reset": theirs}, {"remove": theirs}, {"member": theirs, "role": "crew"}):
        assert client.post(MEMBERS, fields).status_code == 404
    client.post(MEMBERS, {"add": "yes", "person": people.outsider.id, "role": "crew"})
    assert list(people.outsider.memberships.values_list("role", flat=True)) == ["admin"]


def test_a_project_keeps_an_admin(people, project):
    client, own = client_of(people.admin), people.admin.memberships.get().id
    for fields in ({"remove": own}, {"member": own, "role": "crew"}):
        assert "needs an admin" in client.post(MEMBERS, fields, follow=True).text
    client.post(MEMBERS, {"member": people.crew.memberships.get().id, "role": "admin"})
    assert client.post(MEMBERS, {"remove": own}).url == "/"
    assert (role_of(people.admin, project), role_of(people.crew, project)) == (None, "admin")


def test_a_site_admin_closes_an_account_and_takes_on_its_project(people, project, site_admin, other_season):
    client, token, leaver = client_of(site_admin), issue_token(people.admin), client_of(people.admin)
    assert leaver.get("/people/").status_code == leaver.get("/projects/new/").status_code == 403
    assert client.post("/people/", {"close": site_admin.id}).status_code == 404
    assert client.post("/people/", {"adopt": project.id}).status_code == 404
    client.post("/people/", {"close": people.admin.id})
    assert (token_owner(token), leaver.get("/").status_code) == (None, 302)
    client.post("/people/", {"adopt": project.id})
    client.post(MEMBERS, {"add": "yes", "person": people.outsider.id, "role": "crew"})
    assert (role_of(site_admin, project), role_of(people.outsider, project)) == ("admin", "crew")


def test_a_revoked_tablet_is_signed_out_and_the_crews_others_are_not(people, project, season):
    def sync(client, device):
        body = {"device": {"id": device, "name": "Tablet"}}
        return client.post(f"/api/v1/sync/{season.id}/", body, content_type="application/json")

    (lost, lost_id), (kept, kept_id) = tablets = [(client_of(people.crew), uuid.uuid4()) for _ in range(2)]
    assert [sync(*tablet).status_code for tablet in tablets] == [200, 200]
    row = project.devices.get(uuid=lost_id).id
    assert (
        client_of(people.outsider).post("/p/otter-river/setup/tablets/", {"revoke": row}).status_code == 404
    )
    client_of(people.admin).post(TABLETS, {"revoke": row})
    assert (sync(lost, lost_id).status_code, lost.get("/p/bear-creek/").status_code) == (401, 302)
    assert sync(client_of(people.crew), lost_id).json()["code"] == "device_revoked"
    assert sync(kept, kept_id).status_code == 200
    client_of(people.admin).post(TABLETS, {"allow": row})
    assert sync(client_of(people.crew), lost_id).status_code == 200
