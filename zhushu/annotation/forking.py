"""Shares work among forked processes, which inherit the prepared texts instead of being sent them.

It forks by itself, since importing multiprocessing takes longer than a process saves on a book of ordinary size.
"""

import os
import pickle
import signal
import sys
from collections.abc import Callable
from typing import BinaryIO, TypeVar

_Result = TypeVar("_Result")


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


def _start(work: Callable[[int], object], part: int) -> tuple[int, BinaryIO]:
    """A child that writes the result of one part to a pipe."""
    reading, writing = os.pipe()
    if process := os.fork():
        os.close(writing)
        return process, os.fdopen(reading, "rb")
    try:
        os.close(reading)
        with os.fdopen(writing, "wb") as pipe:
            pipe.write(pickle.dumps(work(part)))
    finally:
        os._exit(0)
