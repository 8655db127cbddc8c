"""schemathesis makes requests from the OpenAPI schema, valid and not. None may be a server error."""

import json
import subprocess
import sys

import pytest

from tests.fixtures.samples import one_of_each
from weirlog.accounts.tokens import issue_token

# The sixteen forms share their views, so CI takes those that hold every kind of field.
OPERATIONS = "^(?!.*(trap_check|survey|detection|retention|efficiency|punch|radio|capture_event|trap_catch))"


@pytest.mark.server
@pytest.mark.process
def test_no_generated_request_is_a_server_error(live_server, season, people, tmp_path):
    records = one_of_each(season)
    known = {"project": season.project.slug, "year": season.year, "season_id": str(season.id)}
    known |= {"id": records["fish"].id, "kind": "two-event"}
    lines = [f'"path.{name}" = {json.dumps(value)}' for name, value in known.items()]
    (tmp_path / "schemathesis.toml").write_text("\n".join(["[parameters]", *lines]))
    options = {
        "--header": f"Authorization: Bearer {issue_token(people.admin)}",
        "--checks": "not_a_server_error",
        "--phases": "fuzzing",
        "--max-examples": "8",
        "--seed": "1",
        "--include-operation-id-regex": OPERATIONS,
        "--suppress-health-check": "all",
    }
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{live_server.url}/api/v1/schema/"]
    command += [word for option in options.items() for word in option]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    assert "passed" in finished.stdout
