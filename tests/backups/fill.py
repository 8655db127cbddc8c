"""Run as a program: adds awkward values to the seed, or prints every row as Django reads it."""

import sys

from weirlog.installation.django_setup import start_django

AWKWARD = '0123 \\N "Ḵ\'eeḵ" 🐟,\t=1+1'


def fill():
    from tests.fixtures.projects import client_of
    from tests.fixtures.samples import jpeg, one_of_each
    from weirlog.accounts.models import User
    from weirlog.imports.models import Import
    from weirlog.jobs.work import work_now
    from weirlog.projects.models import Season
    from weirlog.records.pictures import add_picture

    season, admin = Season.objects.get(), User.objects.get()
    add_picture(season, one_of_each(season, AWKWARD.replace("\t", ""))["photo"].id, jpeg())
    season.notes = f"{AWKWARD}\r\nA second line\u2028"
    season.precision_goal = 0.1 + 0.2
    season.save()
    Import.objects.create(project=season.project, content=bytes(range(256)), answers={AWKWARD: [None, 1.5]})
    key = client_of(admin).session.session_key
    season.project.devices.create(uuid=season.id, name="Tablet", session_key=key)
    work_now()
    print(key)


def dump():
    from django.core.management import call_command

    # A restore asks for fresh runs, starts new epochs and signs everyone out.
    left_out = ["jobs", "sessions", "records.ledger", "records.device"]
    call_command("dumpdata", exclude=[*left_out, "auth", "contenttypes"], format="jsonl")


if __name__ == "__main__":
    start_django()
    {"fill": fill, "dump": dump}[sys.argv[1]]()
