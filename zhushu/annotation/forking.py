"""Shares work among forked processes, which inherit the prepared texts instead of being sent them.

It forks by itself, which spares every run of the command the import of multiprocessing.
"""

import os
import pickle
import signal
import sys
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from operator import attrgetter
from typing import Any, BinaryIO, TypeVar, cast

_Result = TypeVar("_Result")


class _Pickler(pickle.Pickler):
    """Sends a dataclass as a call of its class, which is several times as quick as a frozen one's own way."""

    def reducer_override(self, value: Any) -> Any:
        kind: Any = type(value)
        getter = _getter(kind)
        return (kind, getter(value)) if getter else NotImplemented


@cache
def _getter(kind: type) -> Callable[[Any], Any] | None:
    return attrgetter(*(field.name for field in fields(kind))) if is_dataclass(kind) and len(fields(kind)) > 1 else None


def in_parts(work: Callable[[int], _Result], parts: int) -> list[_Result]:
    """`work(0)`, `work(1)` and so on. Only Linux forks safely once NumPy is loaded; elsewhere they run in turn."""
    if sys.platform != "linux":
        return [work(part) for part in range(parts)]
    children = [_start(work, part) for part in range(1, parts)]
    try:
        results = [work(0)]
        for part, (_, pipe) in enumerate(children, 1):
            try:
                results.append(pickle.load(pipe))
            except (EOFError, pickle.UnpicklingError):  # the child failed; if by an error, it is met again here
                results.append(work(part))
        return results
    finally:
        for process, pipe in children:
            pipe.close()
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)


def beside(work: Callable[[], _Result], chores: Callable[[], None]) -> _Result:
    """The result of `work`, done by a child while this process does `chores` whose effects it wants to keep."""
    return cast(_Result, in_parts(lambda part: work() if part else chores(), 2)[1])


def _start(work: Callable[[int], object], part: int) -> tuple[int, BinaryIO]:
    """A child that writes the result of one part to a pipe."""
    reading, writing = os.pipe()
    if process := os.fork():
        os.close(writing)
        return process, os.fdopen(reading, "rb")
    try:
        os.close(reading)
        with os.fdopen(writing, "wb") as pipe:
            _Pickler(pipe, pickle.HIGHEST_PROTOCOL).dump(work(part))
    finally:
        os._exit(0)
