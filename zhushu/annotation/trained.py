"""What the small trained networks share: the file of their weights, and the one thread that they run on."""

from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from zhushu.text.folding import fold


def load_weights(path: Path, alphabet: str) -> tuple[str, dict[str, NDArray[np.float32]]]:
    """The folded characters in the array `alphabet`, and the other arrays, each times its `.scale` if it has one."""
    with np.load(path) as stored:
        characters = fold("".join(map(chr, stored[alphabet])))
        weights = {name: stored[name].astype(np.float32) for name in stored.files if name != alphabet}
    for name in [name for name in weights if f"{name}.scale" in weights]:
        weights[name] *= weights.pop(f"{name}.scale")
    return characters, weights


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[object]:
    """The products are so small that BLAS threads only wait for one another, ten times as long on a busy machine."""
    return _thread_pools().limit(limits=1, user_api="blas")
