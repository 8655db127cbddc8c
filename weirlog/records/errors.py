"""Why a write was not made."""

from collections.abc import Mapping


class RecordError(Exception):
    """A sentence that names the cause and the remedy, a stable code, and the fields at fault."""

    def __init__(
        self, message: str, *, code: str = "invalid", fields: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.fields = dict(fields or {})

    @classmethod
    def in_fields(cls, fields: Mapping[str, str], *, code: str = "invalid") -> "RecordError":
        return cls(" ".join(fields.values()), code=code, fields=fields)
