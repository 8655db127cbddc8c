"""The `weirlog` commands. Each module has `add_arguments(parser)` and `run(arguments)`.

A module imports Django only inside `run`, so `--help` and file commands start fast.
"""

from weirlog.errors import CommandError as CommandError
