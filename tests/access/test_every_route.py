"""Walk every route as a stranger, as an outsider and in each role. New routes are found by themselves."""

import re
import uuid

import pytest
from django.apps import apps
from django.test import Client

from tests.access.routes import addresses, all_routes
from tests.fixtures.projects import client_of
from tests.fixtures.samples import jpeg, one_of_each
from tests.fixtures.studies import enter_study
from weirlog.projects.roles import Role
from weirlog.records.pictures import add_picture
from weirlog.records.sync import known_device, receive_operations

pytestmark = pytest.mark.slow

SECRET = "kingfisher"
ROUTES = dict(all_routes())
# What anybody may open. None of it holds a project's data.
PUBLIC = (
    r"/(healthz|(charts|lan|field/app|[\w-]+/link)/.*|accounts/sign-(in|out)/"
    r"|api/v1/(schema|docs)/|field/([\w-]+\.js(on)?)?)"
)
# The least role that may read, and that may write, under each address. The first match holds.
NEEDED = (
    (r"/p/.*/(setup|seasons/new|archive)/.*", Role.ADMIN, Role.ADMIN),
    (r".*/(new|edit)/", Role.CREW, Role.CREW),
    (r".*/(import/.*|review/held/<.*)", Role.BIOLOGIST, Role.BIOLOGIST),
    (r".*/(review|analysis)/.*", Role.VIEWER, Role.BIOLOGIST),
    (r".*/ageing/.*", Role.CREW, Role.CREW),
    (r".*/(exports?|planning)/.*", Role.VIEWER, Role.VIEWER),
    (r".*", Role.VIEWER, Role.CREW),
)


@pytest.fixture
def values(season, people):
    """Real values for each parameter, in a project whose every text is the secret."""
    records = one_of_each(season, text=SECRET)
    add_picture(season, records["photo"].id, jpeg(comment=SECRET))
    enter_study(season)
    device = known_device(season.project, {"id": uuid.uuid4(), "name": SECRET})
    receive_operations(season, people.crew, device, [{"form": SECRET}])
    upload = apps.get_model("imports", "Import").objects.create(
        project=season.project, layout="fish", file_name=SECRET, content=f"tag\n{SECRET}".encode()
    )
    numbered = [season.operations.get(), device, season.project.members.first(), season.project.codes.first()]
    return {
        "project": [season.project.slug],
        "year": [season.year],
        "season_id": [season.id],
        "form": ["fish"],
        "id": [records["fish"].id],
        "photo_id": [records["photo"].id],
        "kind": ["two-event"],
        "layout": ["fish"],
        "uuid": [records["fish"].id, upload.id, season.project.sites.get().id],
        "int": sorted({row.id for row in numbered}),
        **dict.fromkeys(("slug", "str", "path"), (SECRET,)),
    }


def walk(client, values, routes):
    for route in routes:
        for address in addresses(route, values):
            for method in ROUTES[route]:
                as_json = (
                    {"content_type": "application/json"}
                    if route.startswith("/api/") and method != "get"
                    else {}
                )
                response = getattr(client, method)(address, **as_json)
                body = b"".join(response.streaming_content) if response.streaming else response.content
                yield route, method, response, body.replace(address.encode(), b"")


def project_routes():
    return [route for route in ROUTES if ":project>" in route or ":season_id>" in route]


def stored_data():
    apps_with_data = ("projects", "records", "analysis", "imports")
    models = [model for name in apps_with_data for model in apps.get_app_config(name).get_models()]
    return {
        model: list(map(repr, model.objects.order_by("pk").values_list("pk", *_plain(model))))
        for model in models
    }


def _plain(model):
    return [field.name for field in model._meta.fields if field.get_internal_type() != "BinaryField"]


def test_a_stranger_is_asked_to_sign_in(values):
    private = [route for route in ROUTES if not re.fullmatch(PUBLIC, route)]
    for route, method, response, _ in walk(Client(), values, private):
        turned_away = response.status_code in (401, 405) or "sign-in" in response.get("Location", "")
        assert turned_away, (route, method, response.status_code)


def test_to_an_outsider_a_project_does_not_exist(values, people):
    people.outsider.is_site_admin = True
    people.outsider.save()
    for route, method, response, _ in walk(client_of(people.outsider), values, project_routes()):
        assert response.status_code in (404, 405), (route, method)


def test_borrowed_ids_show_and_change_nothing_from_an_outsiders_own_project(
    values, people, other_season, season
):
    before = stored_data()
    values |= {"project": [other_season.project.slug], "season_id": [other_season.id]}
    values |= dict.fromkeys(("slug", "str", "path"), ("1",))
    routes = [route for route in ROUTES if "sign-out" not in route]
    for route, method, response, body in walk(client_of(people.outsider), values, routes):
        assert response.status_code < 500 or route == "/healthz", (route, method)
        assert SECRET.encode() not in body and b"Bear Creek" not in body, (route, method)
    after = stored_data()
    assert all(set(before[model]) <= set(after[model]) for model in before)


@pytest.mark.parametrize("role", Role)
def test_each_role_reaches_just_what_it_should(values, people, role):
    before = stored_data()
    for route, method, response, _ in walk(client_of(getattr(people, role)), values, project_routes()):
        to_read, to_write = next(roles for pattern, *roles in NEEDED if re.fullmatch(pattern, route))
        status = response.status_code
        if role.includes(to_write):
            assert status < 500 and status != 403, (route, method, status)
        elif not role.includes(to_read):
            assert status in (403, 405), (route, method, status)
        else:
            assert status < 500, (route, method, status)
    if role == Role.VIEWER:
        assert stored_data() == before
