"""Files characters under the 214 Kangxi radicals, by their place in Unicode's main block, which is in that order."""

from bisect import bisect_right
from unicodedata import normalize

# Each radical is the first character of its section.
RADICALS = normalize("NFKC", "".join(map(chr, range(0x2F00, 0x2FD6))))
OTHER = "other"

_LAST_IN_ORDER = "\u9fa5"
# The number of the first radical with one stroke, two strokes, and so on.
_FIRST_WITH_STROKES = (1, 7, 30, 61, 95, 118, 147, 167, 176, 187, 195, 201, 205, 209, 211, 212, 214)


def radical_of(word: str) -> str:
    """That of its first character, or OTHER for one outside the main block."""
    first = word[:1]
    return RADICALS[bisect_right(RADICALS, first) - 1] if RADICALS[0] <= first <= _LAST_IN_ORDER else OTHER


def strokes_of(radical: str) -> int:
    return bisect_right(_FIRST_WITH_STROKES, RADICALS.index(radical) + 1)
