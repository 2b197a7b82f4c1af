"""Keeps what is worked out from a text for as long as the text itself is kept."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

Text = TypeVar("Text")
Result = TypeVar("Result")


def once_per_text(derive: Callable[[Text], Result]) -> Callable[[Text], Result]:
    """For a function of a Document or a Classic. Callers share the result, so none may change it."""
    results: WeakKeyDictionary[Text, Result] = WeakKeyDictionary()

    @wraps(derive)
    def derived(text: Text) -> Result:
        if (result := results.get(text)) is None:
            result = results[text] = derive(text)
        return result

    return derived
