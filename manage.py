#!/usr/bin/env python
"""Django's management commands, and every `weirlog` command."""

import os
import sys

from weirlog import cli

if __name__ == "__main__":
    if sys.argv[1:2] and sys.argv[1] in cli.COMMANDS:
        sys.exit(cli.main())
    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "weirlog.settings")
    execute_from_command_line()
