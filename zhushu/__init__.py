"""Zhushu (注疏): read a Chinese classic through its commentaries. `zhushu.analyze` needs no database."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from zhushu.analysis import Analysis, analyze
    from zhushu.text.errors import InputError

__version__ = "0.1.0"
__all__ = ["Analysis", "InputError", "analyze"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that commands which analyse nothing start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'zhushu' has no attribute {name!r}")
    from zhushu import analysis

    return getattr(analysis, name)
