"""The errors that a user's input can cause."""


class InputError(ValueError):
    """Input that cannot be used. The message is one sentence or two for the user: the cause, and what to do."""


class DoubtfulEncodingError(InputError):
    """The bytes read plausibly in several encodings; `readings` gives the opening of the text in each."""

    def __init__(self, message: str, readings: dict[str, str]) -> None:
        super().__init__(message)
        self.readings = readings
