"""Finds where a query matches in a record's own text. No back end is asked, so offsets count code points."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from zhushu.search.query import ANY, Condition, Either, Every, Near, Phrase, Query
from zhushu.search.tokens import locate, tokens_of
from zhushu.text.document import Span
from zhushu.text.folding import fold


def find_marks(query: Query, text: str, holes: Sequence[Span] = ()) -> tuple[Span, ...]:
    """The spans that make the text match, in order, with overlapping ones joined. None if it does not match."""
    tokens = tokens_of(text, holes)
    joined: list[Span] = []
    for stretch in sorted(_stretches(query.condition, tokens if query.exact else fold(tokens))):
        if joined and stretch.start < joined[-1].end:
            joined[-1] = Span(joined[-1].start, max(joined[-1].end, stretch.end))
        else:
            joined.append(stretch)
    return tuple(locate(text, holes, joined))


def _stretches(condition: Condition, tokens: str) -> list[Span]:
    match condition:
        case Phrase():
            pattern = ".".join(map(re.escape, condition.tokens.split(ANY)))
            return [Span(*match.span(1)) for match in re.finditer(f"(?=({pattern}))", tokens)]
        case Near(first, second, distance):
            these, those = _stretches(first, tokens), _stretches(second, tokens)
            return _followed(these, those, distance) + _followed(those, these, distance)
        case Every(wanted, unwanted):
            found = [_stretches(part, tokens) for part in wanted]
            if not all(found) or any(_stretches(part, tokens) for part in unwanted):
                return []
            return [stretch for stretches in found for stretch in stretches]
        case Either(options):
            return [stretch for option in options for stretch in _stretches(option, tokens)]


def _followed(leaders: list[Span], followers: list[Span], distance: int) -> list[Span]:
    """Both members of every pair in which a follower begins within the distance after a leader."""
    starts = [follower.start for follower in followers]
    found = set()
    for leader in leaders:
        if close := followers[bisect_left(starts, leader.end) : bisect_left(starts, leader.end + distance + 1)]:
            found.update([leader, *close])
    return list(found)
