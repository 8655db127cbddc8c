"""Photos' pictures, which arrive in parts and by any road. One that is whole never changes."""

import io
import uuid
from collections.abc import Iterator

from django.db import transaction
from django.db.models import F, QuerySet

from weirlog.projects.models import Season
from weirlog.records.errors import RecordError
from weirlog.records.models import Photo, Picture

LARGEST_MB = 2
LARGEST_SIDE = 4096
_SHRINK = f"A picture may be at most {LARGEST_MB} MB and {LARGEST_SIDE:,} pixels a side. Shrink it first."

PhotoId = uuid.UUID | str


def whole_pictures(season: Season) -> QuerySet[Picture]:
    return Picture.objects.filter(season=season, received=F("size"))


def picture_of(season: Season, photo_id: PhotoId) -> bytes | None:
    content = whole_pictures(season).filter(photo_id=photo_id).values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def every_picture(season: Season) -> Iterator[tuple[uuid.UUID, bytes]]:
    """One at a time, since a season's would not fit in memory."""
    for photo_id in list(whole_pictures(season).order_by("id").values_list("photo_id", flat=True)):
        yield photo_id, picture_of(season, photo_id) or b""


def missing_pictures(season: Season) -> list[uuid.UUID]:
    """The photos, void or not, whose picture is not all here."""
    photos = Photo.objects.filter(season=season).exclude(id__in=whole_pictures(season).values("photo_id"))
    return list(photos.values_list("id", flat=True))


def add_part(season: Season, photo_id: PhotoId, size: int, offset: int, part: bytes) -> int:
    """Returns how many of the picture's `size` bytes are now here, which is where its next part begins.

    A part that begins anywhere else is passed over, so a repeat does no harm.
    """
    if size > LARGEST_MB * 2**20:
        raise RecordError(_SHRINK, code="too_large")
    if size < 1 or not 0 <= offset <= size - len(part):
        raise RecordError("This part does not fit in the picture. Check its size and offset.")
    with transaction.atomic():
        picture, _ = Picture.objects.select_for_update().get_or_create(
            season=season, photo_id=photo_id, defaults={"size": size, "received": 0, "content": b""}
        )
        if picture.received == picture.size:
            if size != picture.size:
                raise RecordError("This photo already has another picture. Add a new photo.", code="exists")
            return size
        kept = bytes(picture.content) if size == picture.size else b""
        if offset not in (0, len(kept)) or offset + len(part) <= len(kept):
            return len(kept)
        content = kept[:offset] + part
        fault = _fault_in(content) if len(content) == size else None
        if fault:
            # What is wrong may be in any part, so the next try starts afresh.
            picture.delete()
        else:
            picture.size, picture.received, picture.content = size, len(content), content
            picture.save()
    if fault:
        raise fault
    return len(content)


def add_picture(season: Season, photo_id: PhotoId, content: bytes) -> bool:
    """Take one that comes whole, in a file. Returns whether it was new here."""
    if whole_pictures(season).filter(photo_id=photo_id).exists():
        return False
    add_part(season, photo_id, len(content), 0, content)
    return True


def _fault_in(content: bytes) -> RecordError | None:
    # Loading Pillow would slow the start of every command.
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=["JPEG"]) as image:
            if max(image.size) > LARGEST_SIDE:
                return RecordError(_SHRINK, code="too_large")
            image.load()
    except Image.DecompressionBombError:
        return RecordError(_SHRINK, code="too_large")
    except (OSError, ValueError, SyntaxError):
        return RecordError(
            "This is not a whole JPEG image. Save it as one, and send it again.", code="not_jpeg"
        )
    return None
