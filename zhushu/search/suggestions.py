"""Headwords that begin with what a reader has typed. They come from the database, so they outlast a search server."""

import sys
from typing import NamedTuple

from django.db import connection
from django.db.models import Count, F
from django.db.models.functions import Length

from zhushu.library.models import Edition, Gloss
from zhushu.library.rows import term_of
from zhushu.search.parser import LONGEST_QUERY
from zhushu.text.characters import encode_entities
from zhushu.text.folding import fold


class Suggestion(NamedTuple):
    term: str
    glosses: int


def suggest(prefix: str, limit: int = 10) -> list[Suggestion]:
    """The shortest headwords first, so the word itself leads, and among those the most glossed."""
    key = fold(term_of(encode_entities(prefix[:LONGEST_QUERY])))
    if not key:
        return []
    # Adding 0 keeps the planner from reading every public edition's glosses by way of the index on the edition.
    glosses = Gloss.objects.standing().alias(book=F("edition_id") + 0).filter(term_key__startswith=key)
    glosses = glosses.filter(book__in=Edition.objects.public().values("pk"))
    if connection.vendor == "sqlite":
        # Its LIKE uses no index. A range does, but means "begins with" only where text sorts by code point.
        glosses = glosses.filter(term_key__range=(key, key + chr(sys.maxunicode)))
    rows = glosses.values_list("term").annotate(glosses=Count("*")).order_by(Length("term"), "-glosses", "term")
    return [Suggestion(*row) for row in rows[:limit]]


def headword_for(word: str) -> str:
    """The word as it would head an entry, or nothing if no public gloss explains it in any form."""
    term = term_of(word)
    return term if term and Gloss.objects.public().filter(term_key=fold(term)).exists() else ""
