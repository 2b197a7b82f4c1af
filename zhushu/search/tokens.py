"""The one tokenisation that both back ends and the highlighter share: a token is a character."""

import re
import string
import zlib
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache

from zhushu.text.characters import HAN_RANGES, encode_entities
from zhushu.text.document import Span
from zhushu.text.folding import fold

# Circled and raised numbers, and numbers in brackets, call footnotes: a phrase reads across them.
_CALL_SIGNS = "²³¹\u2070-\u2079\u2460-\u24ff\u2776-\u2793\u3220-\u3229\u3251-\u325f\u3280-\u3289\u32b1-\u32bf"
_CALL = r"[\[(（〔【]\d{1,4}[\])）〕】]"
_RUN = re.compile(rf"{_CALL}|(&KR[0-9]{{4}};)|([{HAN_RANGES}]+|[^\W_{_CALL_SIGNS}]+)")
_PLAIN = string.ascii_lowercase * 2 + string.digits
_TYPED = string.ascii_letters + string.digits
_LATIN = str.maketrans(_TYPED + "".join(chr(ord(letter) + 0xFEE0) for letter in _TYPED), _PLAIN * 2)
_HAS_LATIN = re.compile("[A-Z０-ｚ]")


def tokens_of(text: str, holes: Sequence[Span] = ()) -> str:
    """The characters that count, as the text writes them. Latin letters lose their case and width."""
    runs = _RUN.findall(_blanked(text, holes))
    tokens = "".join([run or encode_entities(entity) if run or entity else "" for entity, run in runs])
    return tokens.translate(_LATIN) if _HAS_LATIN.search(tokens) else tokens


def locate(text: str, holes: Sequence[Span], stretches: Sequence[Span]) -> list[Span]:
    """Where stretches of `tokens_of(text, holes)` stand in the text. One that crosses a hole is cut in two."""
    runs = [match for match in _RUN.finditer(_blanked(text, holes)) if match.lastindex]
    firsts = [0]
    for run in runs:
        firsts.append(firsts[-1] + (1 if run[1] else len(run[0])))

    def place(token: int) -> Span:
        index = bisect_right(firsts, token) - 1
        run = runs[index]
        offset = run.start() + token - firsts[index]
        return Span(offset, run.end() if run[1] else offset + 1)

    spans = []
    for first, last in stretches:
        start, end = place(first).start, place(last - 1).end
        for hole in holes:
            if start < hole.start < end:
                spans.append(Span(start, hole.start))
                start = hole.end
        spans.append(Span(start, end))
    return spans


@cache
def folding_checksum() -> int:
    """Changes with the folding tables, which makes every edition that was indexed with the old ones stale."""
    return zlib.crc32(fold("".join(map(chr, [*range(0x2E80, 0xD800), *range(0xF900, 0x33500)]))).encode())


def _blanked(text: str, holes: Sequence[Span]) -> str:
    pieces, position = [], 0
    for start, end in holes:
        pieces += [text[position:start], " " * (end - start)]
        position = end
    return "".join([*pieces, text[position:]])
