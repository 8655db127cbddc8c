"""A story is plain text, with one step a line. Each kind of step is a sentence with blanks."""

import re

_STEPS = []


def step(sentence):
    def register(method):
        _STEPS.append((re.compile(re.sub(r"\{(\w+)\}", r"(?P<\1>.+?)", sentence)), method))
        return method

    return register


def act_out(world, line):
    for pattern, method in _STEPS:
        if blanks := pattern.fullmatch(line):
            return method(world, **{name: _read(text) for name, text in blanks.groupdict().items()})
    raise LookupError(f"No step reads like “{line}”.")


def lines_of(story):
    """Blank lines and those that begin with # are left out."""
    return [line for line in map(str.strip, story.splitlines()) if line and not line.startswith("#")]


def _read(text):
    return int(text) if re.fullmatch(r"-?\d+", text) else text
