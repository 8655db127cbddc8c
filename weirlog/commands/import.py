"""`weirlog import`: bring a file into a project."""

import argparse
import gc
from pathlib import Path
from typing import Any

from weirlog.commands.lookup import named_project, named_user
from weirlog.console import print_in_utf8
from weirlog.imports import command_line
from weirlog.installation.opening import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="the project's short name, as in its address")
    command_line.add_form_argument(parser)
    parser.add_argument("--dry-run", action="store_true", help="check everything, and store nothing")
    parser.add_argument(
        "--create", action="store_true", help="add the project, seasons, places and codes it needs"
    )
    parser.add_argument("--season", metavar="YEAR", help="put every row in this season, whatever its date")
    parser.add_argument("--user", help="who is importing, for the history and as a new project's admin")
    parser.add_argument("--demo", action="store_true", help="use the demo's database")
    command_line.add_file_options(parser)


def run(arguments: argparse.Namespace) -> None:
    print_in_utf8()
    layout = command_line.chosen_layout(arguments.form)
    content, answers = (
        command_line.file_content(arguments.file),
        command_line.given_answers(arguments, layout),
    )
    # A long file makes millions of objects that all stay alive, so frequent collections only cost time.
    gc.set_threshold(200_000)
    open_installation(demo=arguments.demo)
    from django.db import transaction

    from weirlog.imports.models import Import
    from weirlog.imports.services import carry_out

    with transaction.atomic():
        user = named_user(arguments.user)
        upload = Import(
            project=named_project(arguments.project, user, create=arguments.create),
            user=user,
            layout=layout.name,
            answers=answers,
        )
        upload.attach(Path(arguments.file).name, content)
        plan = carry_out(upload, create=arguments.create)
        command_line.stop_at_questions(arguments.file, plan.findings)
        transaction.set_rollback(arguments.dry_run)
    command_line.report(arguments.file, plan.reading)
    print("\n".join(_account(upload.outcome)))
    print(
        "Dry run: nothing was stored." if arguments.dry_run else "The import page can undo this as a whole."
    )


def _account(outcome: dict[str, Any]) -> list[str]:
    lines = [
        f"{total['season']} {total['group']}: {total['rows']:,} row{'s' * (total['rows'] != 1)}"
        + "".join(f", {count:,} {name.lower()}" for name, count in total["sums"])
        for total in outcome["totals"]
    ]
    lines += [f"New {name.lower()}: {', '.join(entries)}" for name, entries in outcome["additions"]]
    lines += [
        _in_words(balance) for balance in outcome["balances"] if balance["differences"] or balance["replaced"]
    ]
    for record in outcome["records"]:
        others = {
            "changed": record["changed"],
            "voided": record["voided"],
            "already there": record["repeated"],
        }
        lines.append(
            f"{record['form']}: {record['added']:,} added"
            + "".join(f", {count:,} {what}" for what, count in others.items() if count)
        )
    return lines


def _in_words(balance: dict[str, Any]) -> str:
    parts = [
        f"{balance['in_file']:,} in the file",
        *(f"{amount:+,} ({reason})" for amount, reason in balance["differences"]),
        f"{balance['stored']:,} stored"
        + (f" in place of {balance['replaced']:,}" if balance["replaced"] else ""),
    ]
    return f"{balance['label']}: {'; '.join(parts)}"
