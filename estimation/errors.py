"""The one error that the engine raises."""


class EstimationError(ValueError):
    """Input that no estimate can come from. The message names the cause and the remedy."""

    def __init__(self, message: str, *, code: str = "impossible_input") -> None:
        super().__init__(message)
        self.code = code
