"""Remember how a file was mapped, for the next file with the same headers."""

import hashlib

from weirlog.imports.models import Import, RememberedMapping
from weirlog.imports.reading import Reading
from weirlog.imports.words import key

# What is true of a kind of file. The year, species and site are true only of one file.
_LASTING = (
    "map:",
    "column:",
    "date-order",
    "decimal",
    "ages",
    "set:sampled_at",
    "header",
    "fractions",
    "counts-are",
)
_CODED_KINDS = ("code", "codes", "choice", "boolean", "site", "reach")


def _headers_digest(reading: Reading) -> str:
    return hashlib.sha256(repr(sorted(key(column.name) for column in reading.columns)).encode()).hexdigest()


def remember(upload: Import, reading: Reading) -> None:
    # Another name for a code lasts too, but the correction of one mistyped count does not.
    coded = (f"value:{field.name}:" for field in reading.layout.fields if field.kind in _CODED_KINDS)
    starts = (*_LASTING, *coded)
    lasting = {name: answer for name, answer in upload.answers.items() if name.startswith(starts)}
    RememberedMapping.objects.update_or_create(
        project=upload.project,
        layout=upload.layout,
        headers_digest=_headers_digest(reading),
        defaults={"answers": lasting},
    )


def recall(upload: Import, reading: Reading) -> dict[str, str]:
    found = RememberedMapping.objects.filter(
        project=upload.project, layout=upload.layout, headers_digest=_headers_digest(reading)
    ).first()
    return found.answers if found and reading.columns else {}
