"""`weirlog backup` and `restore`, as real processes."""

import json
import sqlite3
import threading
import zipfile
from contextlib import closing

import pytest

from tests.fixtures.remote_tablet import RemoteTablet, acknowledged_to
from tests.fixtures.workers import wait_until

pytestmark = pytest.mark.process


def rows_in(installation):
    lines = installation.python("-m", "tests.backups.fill", "dump").stdout.strip().split("\n")
    return sorted(map(json.loads, lines), key=lambda row: (row["model"], str(row["pk"])))


def ask(installation, sql):
    with closing(sqlite3.connect(installation.home / "weirlog.sqlite3")) as database:
        return database.execute(sql).fetchall()


def table_in(backup, table):
    with zipfile.ZipFile(backup) as archive:
        columns = json.loads(archive.read("manifest.json"))["tables"][table]["columns"]
        lines = archive.read(f"tables/{table}.jsonl").splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]


@pytest.mark.faults
def test_every_row_goes_from_sqlite_to_postgresql_and_back(laptop, new_installation, own_postgres, tmp_path):
    session_key = laptop.python("-m", "tests.backups.fill", "fill").stdout.strip()
    agency, second_laptop = new_installation(DATABASE_URL=own_postgres.new_database()), new_installation()
    for source, target, name in ((laptop, agency, "out.zip"), (agency, second_laptop, "back.zip")):
        source.run("backup", tmp_path / name)
        target.run("restore", tmp_path / name)
    rows = rows_in(laptop)
    assert {"records.fish", "records.change", "records.picture", "analysis.run", "imports.import"} <= {
        row["model"] for row in rows
    }
    assert rows_in(second_laptop) == rows
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        assert not any(session_key.encode() in archive.read(name) for name in archive.namelist())
    # PostgreSQL would hand out an id that is taken, had its sequences not been moved on.
    assert agency.run("token", "admin").stdout.startswith("wl_")


def test_tablets_make_good_what_a_restored_server_lacks(laptop, seed, tmp_path):
    laptop.serve()
    tablet, backup, backed_up = RemoteTablet(laptop.url, seed), tmp_path / "busy.zip", threading.Event()

    def keep_sending():
        while not backed_up.wait(0.1):
            tablet.work_the_weir(1)
            assert tablet.send().ok

    sender = threading.Thread(target=keep_sending, daemon=True)
    sender.start()
    wait_until(lambda: tablet.acknowledged)
    laptop.run("backup", backup)
    backed_up.set()
    sender.join()
    [tally] = table_in(backup, "records_weircount")
    assert (
        tally["count"]
        == len(table_in(backup, "records_fish"))
        == len(table_in(backup, "records_operation")) / 2
    )
    tablet.work_the_weir(5)
    tablet.send_all()
    everything, epoch = acknowledged_to(tablet), tablet.cursor.partition(":")[0]

    assert "--overwrite" in laptop.run("restore", backup, exits=2).stderr
    assert tablet.stored() == everything
    laptop.run("restore", backup, "--overwrite")
    assert tablet.stored()[1] == tally["count"] < everything[1]
    [safety] = laptop.home.glob("backups/before-restore-*.zip")
    assert len(table_in(safety, "records_fish")) == everything[1]

    tablet.send()
    assert tablet.cursor.partition(":")[0] != epoch
    assert sum(record["form"] == "fish" for record in tablet.reply["records"]) == tally["count"]
    tablet.queue, tablet.acknowledged = tablet.acknowledged, []
    tablet.send_all()
    assert tablet.stored() == everything


def test_an_older_database_is_backed_up_before_it_is_migrated(laptop):
    laptop.python("manage.py", "migrate", "setup", "zero", "--skip-checks")
    laptop.run("token", "admin")
    [backup] = laptop.home.glob("backups/before-migration-*.zip")
    with zipfile.ZipFile(backup) as archive:
        assert "tables/setup_invitation.jsonl" not in archive.namelist()
    # The same file, as the way back from a database that is ruined.
    (laptop.home / "weirlog.sqlite3").write_bytes(b"ruined" * 1000)
    assert "weirlog restore --overwrite" in laptop.run("token", "admin", exits=2).stderr
    laptop.run("restore", backup, "--overwrite")
    assert ask(laptop, "SELECT count(*) FROM setup_invitation") == [(0,)]
    assert ask(laptop, "SELECT count(*) FROM accounts_token") == [(1,)]
    assert len(list(laptop.home.glob("weirlog.sqlite3.damaged-*"))) == 1


def test_a_restore_that_fails_half_way_changes_nothing(laptop, seed, tmp_path):
    with zipfile.ZipFile(seed.backup) as whole, zipfile.ZipFile(tmp_path / "torn.zip", "w") as torn:
        for name in whole.namelist():
            torn.writestr(name, b"" if "records_weirday" in name else whole.read(name))
    before = ask(laptop, "SELECT * FROM records_ledger, records_weirday")
    refusal = laptop.run("restore", tmp_path / "torn.zip", "--overwrite", exits=2).stderr
    assert "records_weirday has lost rows" in refusal
    assert ask(laptop, "SELECT * FROM records_ledger, records_weirday") == before != []


def test_a_backup_replaces_no_file_and_is_never_of_nothing(new_installation, tmp_path):
    empty, precious = new_installation(), tmp_path / "precious.zip"
    precious.write_text("last season")
    assert "--overwrite" in empty.run("backup", precious, exits=2).stderr
    assert "nothing to back up" in empty.run("backup", precious, "--overwrite", exits=2).stderr
    assert precious.read_text() == "last season"
