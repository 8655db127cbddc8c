"""Photos' pictures in an archive, each as a JPEG that any program opens."""

import hashlib
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from weirlog.archive.package import Package
from weirlog.projects.models import Season
from weirlog.records.pictures import LARGEST_MB, add_picture, every_picture

_PATH = re.compile(r"photos/([0-9a-f-]{36})\.jpg")


def write_pictures(archive: zipfile.ZipFile, season: Season) -> Iterator[dict[str, Any]]:
    for photo_id, content in every_picture(season):
        path = f"photos/{photo_id}.jpg"
        archive.writestr(path, content, zipfile.ZIP_STORED)
        yield {
            "name": f"photo-{photo_id}",
            "path": path,
            "format": "jpg",
            "mediatype": "image/jpeg",
            "bytes": len(content),
            "hash": f"sha256:{hashlib.sha256(content).hexdigest()}",
        }


def add_pictures(package: Package, season: Season) -> int:
    """Returns how many were new here."""
    found = filter(None, map(_PATH.fullmatch, package.paths))
    # One byte over the limit is enough to have it refused.
    return sum(
        add_picture(season, each[1], package.start_of(each[0], LARGEST_MB * 2**20 + 1)) for each in found
    )
