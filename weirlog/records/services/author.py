import datetime
import uuid
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Origin:
    """A change to a record of `form` that began elsewhere. It has one id in every installation.

    An archive also knows when, by whom and through which door it was first made.
    `claim` is stored with the change, as `claims.ClaimReader` reads it.
    """

    form: str
    change_id: uuid.UUID | str
    first_made: tuple[datetime.datetime, str, str] | None = None
    claim: dict[str, Any] | None = None


@dataclass(frozen=True)
class Author:
    """Who makes a change, through which door, and why. `user` is None for a command."""

    user: Any
    source: Literal["desk", "api", "tablet", "import", "archive", "demo"]
    reason: str = ""
    device: uuid.UUID | None = None
    batch: uuid.UUID | None = None
    origin: Origin | None = None

    @property
    def from_field(self) -> bool:
        """What happened in the field is never refused for being odd: it is stored, and checks flag it."""
        return self.source in ("tablet", "archive")
