"""A server or a camp laptop: the product's own views, backups and archives, on one database."""

import io
import json

from django.contrib.sessions.backends.db import SessionStore
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import resolve
from rest_framework.test import APIRequestFactory, force_authenticate

from tests.fixtures.projects import make_user
from weirlog.archive.loading import load_archive
from weirlog.archive.package import open_package
from weirlog.archive.writing import write_archive
from weirlog.field import queue_file
from weirlog.installation.backups.restoring import restore_backup
from weirlog.installation.backups.saving import save_backup
from weirlog.projects.roles import Role
from weirlog.projects.services import create_project, create_season
from weirlog.records.definitions import FORMS
from weirlog.records.reading import all_records, stored_records
from weirlog.records.snapshot import snapshot

YEAR = 2026
_REQUESTS = APIRequestFactory()


class Installation:
    def __init__(self, name, database, *, archive=None):
        """It starts a season, or takes the one in `archive`, as a laptop does before it goes to camp."""
        self.name, self.database = name, database
        database.use()
        self._project = create_project("bear-creek", "Bear Creek")
        # Every sync and archive goes through the codes, and the stories need only these.
        self._project.codes.exclude(code__in=["coho", "F", "M"]).delete()
        self._user = make_user("biologist", self._project, Role.BIOLOGIST)
        if archive:
            self.load_archive(archive)
        else:
            create_season(self._project, YEAR, "weir", "coho")
            self._project.sites.create(name="Main weir", kind="weir")
        self._season = self._project.seasons.get()
        self.season_id, self.site_id = str(self._season.id), str(self._project.sites.get().id)
        self.when_new = database.snapshot()

    @property
    def season(self):
        self.database.use()
        return self._season

    def answer(self, path, body):
        self.database.use()
        request = _REQUESTS.get(path) if body is None else _REQUESTS.post(path, body, format="json")
        request.session = SessionStore()
        force_authenticate(request, self._user)
        route = resolve(path)
        response = route.func(request, **route.kwargs).render()
        return {"status": response.status_code, "body": json.loads(response.content)}

    def create(self, form, values):
        return self._write_at_desk("create", form, values)

    def amend(self, record, action, values):
        return self._write_at_desk(action, record["form"], {"id": record["id"], **values})

    def tally(self, line, step):
        return self._write_at_desk("increment", "weir_count", {**line, "count": step})

    def _write_at_desk(self, action, form, values):
        path = f"/api/v1/projects/bear-creek/seasons/{YEAR}/batch/"
        reply = self.answer(path, [{"action": action, "form": form, "values": values}])
        assert reply["status"] == 200, f"The {self.name} refused a desk edit: {reply['body']}"
        return {"record": reply["body"][0]["id"], "values": values}

    def records(self):
        return [
            {"form": name, "id": each.id, "voided": each.voided, "values": each.values}
            for name in ("weir_day", "fish", "weir_count")
            for each in stored_records(FORMS[name], all_records(self.season, name))
        ]

    def open_conflicts(self):
        return list(self.season.conflicts.filter(settled_at=None))

    def operation_ids(self, **having):
        return {str(each) for each in self.season.operations.filter(**having).values_list("uuid", flat=True)}

    def take_queue_file(self, text):
        self.database.use()
        form = queue_file.QueueForm({}, {"file": SimpleUploadedFile("queue.json", text.encode())})
        assert form.is_valid(), form.errors
        queue_file._receive(self._user, form.cleaned_data["file"])

    def export_archive(self):
        season, stream = self.season, io.BytesIO()
        with snapshot():
            write_archive(season, stream)
        return stream.getvalue()

    def load_archive(self, archive):
        self.database.use()
        with open_package(io.BytesIO(archive)) as package:
            load_archive(package, self._project)

    def back_up(self, path):
        self.database.use()
        save_backup(path)

    def restore(self, path):
        self.database.use()
        restore_backup(path)
