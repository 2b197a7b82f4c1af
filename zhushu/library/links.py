"""The lasting paths of the site's pages, for long lists and exports, where `reverse()` is too slow or out of reach."""

from functools import lru_cache
from urllib.parse import quote


@lru_cache(maxsize=4096)
def _segment(name: str) -> str:
    return quote(name, safe="!$&'()*+,;=~:@")


def term_path(term: str) -> str:
    return f"/terms/{_segment(term)}"


def classic_path(slug: str) -> str:
    return f"/classics/{_segment(slug)}"


def chapter_path(slug: str, number: int) -> str:
    return f"/classics/{_segment(slug)}/chapters/{number}"


def passage_path(slug: str, number: str) -> str:
    """`slug` is that of the classic's edition."""
    return f"/classics/{_segment(slug)}/{_segment(number)}"


def commentary_path(slug: str) -> str:
    return f"/commentaries/{_segment(slug)}"


def note_path(slug: str, start: int) -> str:
    """Any offset of the commentary will do: it leads to the note that holds or follows it."""
    return f"/commentaries/{_segment(slug)}/notes/{start}"


def gloss_path(slug: str, key: str) -> str:
    return f"/commentaries/{_segment(slug)}/glosses/{_segment(key)}"
