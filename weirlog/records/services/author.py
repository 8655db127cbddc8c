import uuid
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Author:
    """Who makes a change, through which door, and why. `user` is None for a command."""

    user: Any
    source: Literal["desk", "api", "tablet", "import", "archive", "demo"]
    reason: str = ""
    device: uuid.UUID | None = None
    batch: uuid.UUID | None = None

    @property
    def from_field(self) -> bool:
        """What happened in the field is never refused for being odd: it is stored, and checks flag it."""
        return self.source in ("tablet", "archive")
