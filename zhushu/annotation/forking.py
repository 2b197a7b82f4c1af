"""Shares work among forked processes, which inherit the prepared texts instead of being sent them."""

import multiprocessing
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

_Result = TypeVar("_Result")


def in_parts(work: Callable[[int], _Result], parts: int) -> list[_Result]:
    """`work(0)`, `work(1)` and so on. Only Linux forks safely once NumPy is loaded; elsewhere they run in turn."""
    if sys.platform != "linux":
        return [work(part) for part in range(parts)]

    def send(part: int, pipe: Connection) -> None:
        try:
            pipe.send(work(part))
        except BaseException:
            sys.exit(1)  # quietly: the parent does this part again, and meets the error itself

    children = []
    for part in range(1, parts):
        receiver, sender = multiprocessing.Pipe(duplex=False)
        child = multiprocessing.get_context("fork").Process(target=send, args=(part, sender), daemon=True)
        child.start()
        sender.close()
        children.append((part, receiver))
    results = [work(0)]
    for part, receiver in children:
        with receiver:
            try:
                results.append(receiver.recv())
            except (EOFError, OSError):
                results.append(work(part))
    return results
