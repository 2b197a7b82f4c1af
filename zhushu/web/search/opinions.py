"""Typesets a page of places: the classic's words at each, and who says what of them."""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from django.db.models import Q
from django.utils.safestring import SafeString

from zhushu.library.models import Passage
from zhushu.library.rows import sense_key_of
from zhushu.search.places import Place
from zhushu.text.document import Span
from zhushu.web.search.excerpts import CONCORDANCE_CONTEXT, marked, window_around
from zhushu.web.site.typesetting import tagged


class ShownPlace(NamedTuple):
    place: Place
    words: SafeString
    definitions: list[tuple[str, str]]  # each in its earliest wording, with the works that give it


def show_places(places: Sequence[Place]) -> list[ShownPlace]:
    named = [Q(edition__slug=place.classic_slug, number=place.passage) for place in places]
    rows = Passage.objects.filter(reduce(or_, named, Q(pk__in=())))
    passages = {row[:2]: row[2:] for row in rows.values_list("edition__slug", "number", "start", "text")}
    shown = []
    for place in places:
        start, text = passages.get((place.classic_slug, place.passage), (0, ""))
        mark = Span(place.classic_start - start, place.classic_end - start)
        if not 0 <= mark.start < len(text):  # a word of a heading, or a classic that has just been replaced
            text, mark = place.term, Span(0, len(place.term))
        words = marked(text, [mark], window_around(text, mark, CONCORDANCE_CONTEXT))
        shown.append(ShownPlace(place, tagged(words, text), _definitions(place)))
    return shown


def _definitions(place: Place) -> list[tuple[str, str]]:
    said: dict[tuple[str, str], tuple[str, dict[str, None]]] = {}
    for opinion in place.opinions:
        _, titles = said.setdefault((opinion.kind, sense_key_of(opinion.definition)), (opinion.definition, {}))
        titles[opinion.book.title] = None
    return [(definition, "、".join(titles)) for definition, titles in said.values()]
