"""Turn the API's JSON into calls on the write services."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

from rest_framework.request import Request

from weirlog.api.parsing import TooLarge
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Form
from weirlog.records.errors import RecordError
from weirlog.records.reading import Stored
from weirlog.records.services import Author, Writer, writing

LARGEST_BATCH = 1000
ACTIONS = ("create", "update", "increment", "void", "restore")


def record_json(record: Stored) -> dict[str, Any]:
    return {"id": record.id, "version": record.version, "voided": record.voided, **record.shown_values}


@contextlib.contextmanager
def api_writer(request: Request, season: Season) -> Iterator[Writer]:
    with writing(
        season, Author(request.user, "api", reason=request.query_params.get("reason", ""))
    ) as writer:
        yield writer


def each_in_batch(items: Any, write: Callable[[Any], Stored]) -> list[dict[str, Any]]:
    if not isinstance(items, list):
        raise RecordError("A batch must be a JSON list.")
    if len(items) > LARGEST_BATCH:
        raise TooLarge(f"A batch may hold at most {LARGEST_BATCH:,} items. Send the rest in another.")
    written = []
    for number, item in enumerate(items, start=1):
        try:
            written.append(record_json(write(item)))
        except RecordError as error:
            message = f"Item {number}: {error.message} Nothing in this batch was saved."
            raise RecordError(message, code=error.code, fields=error.fields) from None
    return written


def write_step(writer: Writer, step: Any) -> Stored:
    """One item of a mixed batch: `{action, form, values}`."""
    if not isinstance(step, dict) or step.get("action") not in ACTIONS or str(step.get("form")) not in FORMS:
        raise RecordError(
            f"Give an `action` ({', '.join(ACTIONS)}), a `form` ({', '.join(FORMS)}) and `values`."
        )
    return write_record(writer, step["action"], FORMS[step["form"]], step.get("values"))


def write_record(writer: Writer, action: str, form: Form, body: Any, record_id: Any = None) -> Stored:
    """`body` may be a record as it was read. What cannot be changed in it must then be unchanged."""
    if not isinstance(body, dict):
        raise RecordError(f"Send a {form.label.lower()} as a JSON object of its fields.")
    if action == "update" and not body:
        raise RecordError("No field was given to change. Send one or more, as a JSON object.")
    values = dict(body)
    fixed = {
        name: values.pop(name) for name in ("voided", *(["date"] if form.parents else [])) if name in values
    }
    version, given_id = values.pop("version", None), values.pop("id", None)
    if record_id and given_id and str(given_id).lower() != str(record_id):
        raise RecordError.in_fields({"id": "The id is not the one in the address. Leave it out."})
    record_id = record_id or given_id
    if action in ("create", "increment"):
        record = getattr(writer, action)(form.name, values, record_id=record_id)
    elif action == "update":
        if version is not None and type(version) is not int:
            raise RecordError.in_fields({"version": "The version must be the whole number that you read."})
        record = writer.update(
            form.name, record_id, _seen_only(writer, form, record_id, values), base_version=version
        )
    else:
        return getattr(writer, action)(form.name, record_id)
    for name, value in fixed.items():
        if value != record_json(record)[name]:
            remedy = (
                "A line has its sheet's date: change the sheet." if name == "date" else "Use void or restore."
            )
            raise RecordError.in_fields({name: f"`{name}` cannot be set here. {remedy}"})
    return record


def _seen_only(writer: Writer, form: Form, record_id: Any, values: dict[str, Any]) -> dict[str, Any]:
    """A blind reading is read as null, and sending that null back must not erase it."""
    shown = writer.get(form.name, record_id).shown_values
    return {
        name: value for name, value in values.items() if value is not None or shown.get(name, "") is not None
    }
