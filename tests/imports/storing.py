"""Ways to import a small file and look at what was stored."""

from weirlog.imports.models import Import
from weirlog.imports.services import carry_out
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records, stored_records


def attempt(project, form, content, answers=None, *, create=True, name="file.csv"):
    """The import, and the questions that stopped it."""
    upload = Import(project=project, layout=form, answers=answers or {})
    upload.attach(name, content.encode() if isinstance(content, str) else content)
    return upload, carry_out(upload, create=create).findings.questions


def imported(project, form, content, answers=None, **options):
    upload, questions = attempt(project, form, content, answers, **options)
    assert questions == [], questions
    return upload


def stored(project, form_name):
    return [
        record.values | {"id": record.id, "year": season.year}
        for season in project.seasons.order_by("year")
        for record in stored_records(FORMS[form_name], live_records(season, form_name))
    ]


def column(project, form_name, name):
    return [values[name] for values in stored(project, form_name)]


def total(records, **where):
    return sum(values.get("count") or 0 for values in records if where.items() <= values.items())
