"""Ways to put a small file through the reader."""

from collections import Counter
from pathlib import Path

from tests.imports.remedies import check_remedies
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.reader import read

SAMPLES = Path(__file__).parent / "samples"


def reading_of(form, content, answers=None, name="file.csv", *, try_remedies=True):
    def read_with(given):
        return read(name, content.encode() if isinstance(content, str) else content, LAYOUTS[form], given)

    reading = read_with(answers)
    if try_remedies:
        check_remedies(reading, read_with)
    return reading


def settled(form, content, answers=None, name="file.csv"):
    reading = reading_of(form, content, answers, name)
    assert reading.findings.questions == [], reading.findings.questions
    return reading


def rows_of(form, content, answers=None, name="file.csv"):
    return [row.values for row in settled(form, content, answers, name).rows]


def question_of(form, content, answers=None, name="file.csv"):
    return reading_of(form, content, answers, name).findings.questions[0]


def one_column(form, header, cells, field, answers=None):
    """What one column beside a date is read as."""
    lines = [f"date\t{header}", *(f"2024-07-{day + 13}\t{cell}" for day, cell in enumerate(cells))]
    return settled(form, "\n".join(lines), answers).values(field)


def unread_numbers(reading):
    return [row.number for row in reading.findings.unread]


def fish_by(reading, *names):
    """The sums of each tally, by the values of these fields. A lone key stands for itself."""
    sums = Counter()
    for _, values in reading.rows:
        for tally in reading.layout.tallies:
            if count := values.get(tally, reading.layout.by_name[tally].default):
                key = (*([] if tally == "count" else [tally]), *map(values.get, names))
                sums[key[0] if len(key) == 1 else key] += count
    return dict(sums)
