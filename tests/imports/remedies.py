"""Every refusal that a test provokes has its remedies tried, through the reader or the command line."""

import re
import shlex
from itertools import islice, product

# Only another file can settle these.
NO_REMEDY = re.compile(
    "limit of|is empty|No data stands|not a table|web page|damaged|JSON|neither text nor|never calculated"
    "|Add one, or check|never closed|is not a history|Every row is"
    "|Give every cell a count|where 0 or a blank belongs"
)
_MOST_TRIED = 8


def check_remedies(reading, read_with):
    """No answer brings its question back, and one answer to each question reads the file in one step."""
    questions, answers = reading.findings.questions, reading.findings.answers
    for question in questions:
        assert question.remedies or NO_REMEDY.search(question.text), question
    if not questions or not all(question.remedies for question in questions):
        return

    def applied(remedies):
        given = answers
        for remedy in remedies:
            given = remedy.applied_to(given)
        return read_with(given).findings.questions

    firsts = [question.remedies[0] for question in questions]
    for position, question in enumerate(questions):
        for remedy in question.remedies[:_MOST_TRIED]:
            again = applied([*firsts[:position], remedy])
            assert question.text not in [each.text for each in again], (question, remedy)
    ways = islice(product(*(question.remedies for question in questions)), _MOST_TRIED)
    # A file may have nothing left in it once its faulty rows are left out.
    assert any(all(NO_REMEDY.search(each.text) for each in applied(way)) for way in ways), questions


def printed_remedies(errors):
    """For each question of a refusal, the options of each answer, as a person would copy them."""
    questions = []
    for line in errors.splitlines():
        if found := re.search(r"(?:[Gg]ive|^    or) (--.*?)  \(.*\)$", line):
            questions += [] if line.startswith("    or") else [[]]
            questions[-1].append(shlex.split(found[1]))
    return questions


def check_printed_remedies(errors, run_with):
    questions = printed_remedies(errors)
    if not questions:
        assert not re.search(r": Rows? [0-9]", errors) or NO_REMEDY.search(errors), errors
        return
    refusals = []
    for way in islice(product(*questions), _MOST_TRIED):
        status, _, again = run_with([option for remedy in way for option in remedy])
        assert again.splitlines()[:1] != errors.splitlines()[:1], way
        # What the estimator then makes of so few rows is no question of the reader's.
        if status == 0 or not printed_remedies(again):
            return
        refusals.append(again)
    raise AssertionError(f"No answer read the file in one step: {errors}{refusals}")
