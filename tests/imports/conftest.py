import json

import pytest

from tests.imports.remedies import check_printed_remedies
from weirlog.cli import main


@pytest.fixture
def weirlog(tmp_path, capsys):
    """Runs a command with FILE standing for a file of this content. Gives the status, output and errors."""

    def run(command, content="", *more):
        path = tmp_path / "data.csv"
        path.write_text(content, encoding="utf-8")
        words = [str(path) if word == "FILE" else word for word in command.split()] + list(map(str, more))

        def run_with(options):
            return main(words + options), *capsys.readouterr()

        outcome = run_with([])
        if outcome[0] == 2 and words[0] in ("read", "estimate"):
            check_printed_remedies(outcome[2], run_with)
        return outcome

    return run


@pytest.fixture
def estimate(weirlog):
    def run(method, content, *options):
        status, printed, errors = weirlog(f"estimate {method} FILE --json", content, *options)
        assert status == 0, errors
        result = json.loads(printed)
        assert result.keys() >= {"method", "estimate", "se", "lower", "upper", "strata", "tests", "warnings"}
        return result

    return run
