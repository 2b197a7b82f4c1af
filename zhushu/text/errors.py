"""The errors that a user's input can cause, worded so that a page can give them in another language."""

from collections.abc import Callable
from typing import Any, Self


class Wording:
    """An English template and the values for its {fields}, which may be wordings too. Without values it is plain text.

    tools/messages.py gathers the templates that are written out in calls to this class and to InputError.
    """

    def __init__(self, template: str, /, **values: "str | int | Wording") -> None:
        self.template, self.values = template, values

    def __str__(self) -> str:
        return self.render(str)

    def render(self, translate: Callable[[str], str]) -> str:
        """Only templates are translated and searched for fields; a value is never read as one."""
        values = {name: v.render(translate) if isinstance(v, Wording) else v for name, v in self.values.items()}
        template = translate(self.template) if self.template else ""
        return template.format_map(values) if values else template

    def to_json(self) -> dict[str, Any]:
        values = {name: v.to_json() if isinstance(v, Wording) else v for name, v in self.values.items()}
        return {"template": self.template, "values": values}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        values = {name: cls.from_json(v) if isinstance(v, dict) else v for name, v in stored["values"].items()}
        return cls(stored["template"], **values)


class InputError(ValueError):
    """Input that cannot be used. The message is one sentence or two for the user: the cause, and what to do.

    One that a page may show is given as a template and values: `InputError("{name} is empty.", name=name)`.
    """

    def __init__(self, message: str | Wording, /, **values: str | int | Wording) -> None:
        self.wording = message if isinstance(message, Wording) else Wording(message, **values)
        super().__init__(str(self.wording))


class EncodingError(InputError):
    """A file cannot be decoded. The option that may help is left out of the wording, since a page has no such thing."""

    def __str__(self) -> str:
        return f"{self.wording} Or name its encoding with --encoding."


class DoubtfulEncodingError(EncodingError):
    """The bytes read plausibly in several encodings; `readings` gives the opening of the text in each."""

    def __init__(self, message: Wording, readings: dict[str, str]) -> None:
        super().__init__(message)
        self.readings = readings
