"""The `weirlog` commands. Each module has `add_arguments(parser)` and `run(arguments)`.

A module imports Django only inside `run`, after `weirlog.startup`, so `--help` and file commands start fast.
"""


class CommandError(Exception):
    """Bad input. The message names the cause and the remedy; the command exits 2 with no traceback."""
