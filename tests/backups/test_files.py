import datetime
import json
import os
import zipfile

import pytest

from weirlog.errors import CommandError
from weirlog.installation.backups.automatic import back_up_for
from weirlog.installation.backups.restoring import read_manifest
from weirlog.installation.backups.saving import save_backup

TODAYS = {"format": "weirlog-backup", "version": 1, "migrations": []}


@pytest.mark.parametrize(
    ("manifest", "words"),
    [
        ({**TODAYS, "version": 2}, "newer Weirlog"),
        (
            {**TODAYS, "migrations": [["records", "0999_otoliths"]]},
            "lacks the migration records.0999_otoliths",
        ),
        ({**TODAYS, "format": "weirlog-archive"}, "not a Weirlog backup"),
        ([], "not a Weirlog backup"),
    ],
)
def test_a_file_that_cannot_be_loaded_whole_is_refused(tmp_path, manifest, words):
    with zipfile.ZipFile(tmp_path / "odd.zip", "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest))
    with pytest.raises(CommandError, match=words):
        read_manifest(tmp_path / "odd.zip")


def test_a_missing_file_or_folder_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"lost\.zip cannot be read"):
        read_manifest(tmp_path / "lost.zip")
    with pytest.raises(CommandError, match="Check that its folder exists"):
        save_backup(tmp_path / "unplugged" / "weirlog.zip")


def test_one_backup_a_day_is_kept_for_two_weeks(transactional_db, project, tmp_path, monkeypatch):
    monkeypatch.setenv("WEIRLOG_BACKUPS", str(tmp_path))
    others = ["before-migration-2026-06-01-120000.zip", "daily-notes.zip"]
    july = [f"daily-2026-07-{day:02}.zip" for day in range(1, 22)]
    for name in others + july[:-1]:
        (tmp_path / name).touch()
    (tmp_path / ".weirlog-draft-abandoned").mkdir()
    os.utime(tmp_path / ".weirlog-draft-abandoned", (0, 0))
    back_up_for(datetime.date(2026, 7, 21))
    project.sites.create(name="Added after the day's backup")
    back_up_for(datetime.date(2026, 7, 21))
    assert {path.name for path in tmp_path.iterdir()} == {*others, *july[-14:]}
    tables = read_manifest(tmp_path / july[-1])["tables"]
    assert (tables["projects_project"]["rows"], tables["projects_site"]["rows"]) == (1, 0)
