"""The refusal that any layer may raise on its way up to a command."""


class CommandError(Exception):
    """Bad input. The message names the cause and the remedy; the command exits 2 with no traceback."""
