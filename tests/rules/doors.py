"""The ways by which one season's rows reach a number. A row is flat, as in a file."""

import contextlib
import csv
import io
import itertools
import json
import shutil
import subprocess
import uuid
from pathlib import Path

import pytest
from django.core.serializers.json import DjangoJSONEncoder

from tests.fixtures.projects import client_of, make_user
from tests.imports.storing import imported
from weirlog.analysis.models import Analysis
from weirlog.analysis.runs import update_analysis
from weirlog.cli import main
from weirlog.projects.services import create_project, create_season
from weirlog.records.definitions import FORMS
from weirlog.records.sync.pull import pull_changes
from weirlog.records.sync.setup import season_setup

_SEASON_KINDS = {"passage": "weir", "two_event": "two_event", "open_population": "open_population"}
_projects = itertools.count()


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def by_command(folder, method, content, *options):
    (folder / "season.csv").write_text(content, encoding="utf-8")
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert (
            main(["estimate", method, str(folder / "season.csv"), "--json", "--replicates=100", *options])
            == 0
        )
    return json.loads(printed.getvalue())


def new_season(kind, species="coho"):
    number = next(_projects)
    project = create_project(f"creek-{number}", f"Creek {number}")
    for stage in ("Silvery parr", "YOY", "half-pounder"):
        project.codes.create(code_list="maturity", code=stage, label=stage)
    return create_season(project, 2026, _SEASON_KINDS[kind], species)


def run_of(season, kind, **options):
    analysis = Analysis.objects.create(season=season, kind=kind, species=season.species, options=options)
    update_analysis(analysis)
    assert analysis.problem == ""
    return analysis.latest_run


def by_import(season, form, content):
    imported(season.project, form, content, {"set:species": season.species, "sampled": "added"})
    return season


def records_of(season, rows):
    """A create for each row's sheet and for its line. A sampled fish at a weir names its `form`."""
    site = season.project.sites.get_or_create(name="Main weir", kind="weir")[0]
    sheets, records = {}, []
    for row in rows:
        sheet = FORMS["capture_event" if "stage" in row else "weir_day"]
        line = FORMS[row.get("form", "fish" if "stage" in row else "weir_count")]
        key = (sheet.name, row["date"], row.get("stage"))
        if key not in sheets:
            sheets[key] = str(uuid.uuid4())
            header = {name: value for name, value in row.items() if name in sheet.by_name}
            records.append((sheet.name, sheets[key], {**header, "site": str(site.id)}))
        values = {"species": season.species, **{n: v for n, v in row.items() if n in line.by_name}}
        records.append((line.name, str(uuid.uuid4()), {**values, sheet.name: sheets[key]}))
    return records


def _post(season, path, body):
    crew = client_of(make_user(f"crew-{season.project.slug}", season.project, "crew"))
    answer = crew.post(f"/api/v1/{path}", body, content_type="application/json")
    assert answer.status_code < 300, answer.content
    return answer.json()


def by_api(season, rows):
    batch = [
        {"action": "create", "form": f, "values": {**v, "id": i}} for f, i, v in records_of(season, rows)
    ]
    _post(season, f"projects/{season.project.slug}/seasons/2026/batch/", batch)
    return season


def by_sync(season, rows):
    operations = [
        {"id": str(uuid.uuid4()), "payload_version": 1, "sequence": number, "action": "create"}
        | {"form": form, "record": record, "values": values}
        for number, (form, record, values) in enumerate(records_of(season, rows))
    ]
    device = {"id": str(uuid.uuid4()), "name": "Tablet"}
    reply = _post(season, f"sync/{season.id}/", {"device": device, "operations": operations})
    assert {result["status"] for result in reply["results"]} == {"applied"}
    return season


def tablet_totals(season):
    """By date, the day's passage that the tablet's own rules make of the season's records."""
    if not (node := shutil.which("node")):
        pytest.skip("Node is not installed")
    records = [
        {"form": r.form.name, "id": r.id, "version": r.version, "voided": r.voided, "values": r.values}
        for r in pull_changes(season, None).records
    ]
    given = json.dumps([{"setup": season_setup(season), "records": records}], cls=DjangoJSONEncoder)
    script = Path(__file__).parents[1] / "field" / "weir_totals.js"
    done = subprocess.run([node, script], input=given, capture_output=True, encoding="utf-8", check=True)
    dates = {record["id"]: record["values"]["date"] for record in records}
    return {dates[day]: fish for day, fish in json.loads(done.stdout)[0].items()}
