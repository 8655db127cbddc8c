"""Run as a program: `fill` makes the sample season, and `read` prints what an installation has of it."""

import json
import sys
import uuid

from weirlog.installation.opening import open_installation

TEXT = '=0123 "é", <b>'


def fill():
    from tests.fixtures.projects import make_user
    from tests.fixtures.samples import one_of_each
    from tests.fixtures.studies import correct, enter_study
    from weirlog.analysis.results import analyses_of
    from weirlog.analysis.services import mark_final
    from weirlog.jobs.work import work_now
    from weirlog.projects.services import create_project, create_season
    from weirlog.records.sync import known_device, receive_operations

    project = create_project("bear-creek", "Bear Creek")
    season = create_season(project, 2026, "two_event", "coho", simulated=True)
    project.sites.create(name="Inlet stream")
    admin = make_user("admin", project, "admin")
    one_of_each(season, text=TEXT)
    marked, *_ = enter_study(season)
    correct(season, marked, comment="Desk")
    edit = {"payload_version": 1, "action": "update", "form": "fish", "record": marked.id, "base_version": 1}
    operations = [
        {**edit, "id": str(uuid.uuid4()), "values": v} for v in ({"comment": "Tablet"}, {"length": "6oo"})
    ]
    receive_operations(season, admin, known_device(project, {"id": uuid.uuid4()}), operations)
    work_now()
    for analysis in analyses_of(season):
        mark_final(analysis, analysis.latest_run, admin)
    work_now()


def read():
    """Opens every final run's report too, since a stored result must still be laid out."""
    from weirlog.analysis.results import analyses_of
    from weirlog.projects.models import Season
    from weirlog.records.definitions import FORMS
    from weirlog.records.models import Change
    from weirlog.records.reading import all_records, stored_records
    from weirlog.reports.sections import section_of

    season = Season.objects.get()
    finals = {each.kind: each.final_run for each in analyses_of(season) if each.final_run}
    for kind, run in finals.items():
        section = section_of(kind)
        assert [*section.results(run), *section.methods(run), *section.appendices(run)]
    contents = {
        "records": {
            r.id: r.values for f in FORMS.values() for r in stored_records(f, all_records(season, f.name))
        },
        "history": list(
            Change.objects.order_by("revision").values_list("record_id", "action", "before", "after")
        ),
        "conflicts": list(season.conflicts.values_list("kept", "offered")),
        "held": [operation.content["values"] for operation in season.operations.filter(status="held")],
        "finals": {kind: run.headline and run.headline["estimate"] for kind, run in finals.items()},
    }
    print(json.dumps(contents, default=str, indent=1))


if __name__ == "__main__":
    open_installation()
    {"fill": fill, "read": read}[sys.argv[1]]()
