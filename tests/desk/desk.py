"""People at a desk and in the field, for tests that need no browser."""

import html
import itertools
import re
import uuid

from django import forms

from tests.fixtures.projects import client_of
from weirlog.records.checks import run_checks
from weirlog.records.definitions import FORMS
from weirlog.records.reading import all_records, stored_records
from weirlog.records.services import Author, writing
from weirlog.records.sync import known_device, receive_operations


class Desk:
    def __init__(self, user, season):
        self.client, self.base = client_of(user), season.get_absolute_url()

    def get(self, path):
        return self.client.get(self.base + path, follow=True)

    def post(self, path, values=None, **more):
        return self.client.post(self.base + path, {**(values or {}), **more}, follow=True)

    def reads(self, path):
        return words(self.get(path))


class Field:
    """A tablet that sends each operation as it is made."""

    def __init__(self, user, season, name):
        self.user, self.season, self.sequence = user, season, itertools.count(1)
        self.device = known_device(season.project, {"id": str(uuid.uuid4()), "name": name})

    def send(self, action, form, record=None, **values):
        payload = {
            "id": str(uuid.uuid4()),
            "payload_version": 1,
            "sequence": next(self.sequence),
            "form": form,
            "record": record.id if record else str(uuid.uuid4()),
            "action": action,
            "base_version": record.version if record else 0,
            "values": values,
        }
        return self.send_raw(payload)

    def send_raw(self, payload):
        return receive_operations(self.season, self.user, self.device, [payload])[0].status


def words(response):
    """What a page says, without its markup."""
    main = response.content.decode().partition("<main")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", main)).split())


def boxes(form: forms.Form, **typed):
    """What a browser would send for a form as it is shown, after some typing."""
    return {**{box.name: "" if box.value() is None else box.value() for box in form}, **typed}


def page_of(record):
    return f"records/{record.form.slug}/{record.id}/"


def add_fish(season, sheet, *lines, **alike):
    """From the field, where nothing is refused."""
    shared = {sheet.form.name: sheet.id, "species": "coho", **alike}
    with writing(season, Author(None, "tablet")) as writer:
        return [writer.create("fish", shared | line) for line in lines or [{}]]


def correct(season, record, user=None, **values):
    with writing(season, Author(user, "desk")) as writer:
        return writer.update(record.form.name, record.id, values)


def now(season, record):
    return next(
        stored_records(FORMS[record.form.name], all_records(season, record.form.name).filter(id=record.id))
    )


def flagged(season):
    """The open flags after a run of the checks, as (check, message)."""
    run_checks(season)
    return sorted(season.flags.filter(state="open").values_list("check_name", "message"))


def checks_failed(season):
    return [check for check, _ in flagged(season)]
