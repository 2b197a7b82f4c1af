"""Filters for showing what an edition says, and when it was written and where it leads."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any

from django import template
from django.core.paginator import Page
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from zhushu.library.links import term_path
from zhushu.web.site.filters import KIND_NAMES
from zhushu.web.site.typesetting import flowing, inline, language_of, tagged
from zhushu.web.site.vocabulary import Word

register = template.Library()

# Titles, names and words recur on every page, so their markup is kept; a longer text seldom comes twice.
LONGEST_NAME = 16
# Below this a find is marked uncertain. A higher bar would warn of more errors, and of many more sound finds.
LEAST_SURE = 0.6


@register.filter
def edition_text(text: object) -> SafeString:
    """A title, a word or a statement."""
    text = str(text)
    return _name(text) if len(text) <= LONGEST_NAME else tagged(inline(text), text)


@lru_cache(maxsize=8192)
def _name(text: str) -> SafeString:
    return tagged(inline(text), text)


@register.simple_tag
def word_list(words: Iterable[Word], style: str = "", query: str = "") -> SafeString:
    """Links to entries, each with its count. A template's loop over hundreds of them would double a page's time."""
    tail = escape(query and f"?{query}")
    items = (
        f'<li><a href="{escape(word.path)}{tail}">{edition_text(word.term)}</a> '
        f'<span class="count">{word.passages}</span></li>'
        for word in words
    )
    return SafeString(f'<ul class="words {escape(style)}">{"".join(items)}</ul>')


@register.filter
def edition_prose(text: object) -> SafeString:
    """A note or a passage, with its paragraphs."""
    return tagged(flowing(str(text)), str(text))


@register.filter
def edition_characters(text: object) -> SafeString:
    """A piece of a text inside an element that already has the class `text` and its `lang`."""
    return inline(str(text))


@register.filter
def edition_language(text: object) -> str:
    return language_of(str(text))


@register.filter
def year(value: int | None) -> str:
    if value is None:
        return ""
    return gettext("%(year)s BCE") % {"year": -value} if value < 0 else str(value)


@register.filter
def term_url(term: str) -> str:
    return term_path(term)


@register.filter
def kind_name(kind: str) -> str:
    return str(KIND_NAMES[kind])


@register.filter
def is_doubtful(confidence: float) -> bool:
    return confidence < LEAST_SURE


@register.filter
def percent(share: float) -> int:
    return round(share * 100)


@register.simple_tag(takes_context=True)
def page_query(context: template.RequestContext, name: str, number: int) -> str:
    """The address's query with another page number, and without what chose this page."""
    query = context.request.GET.copy()
    for stale in ("at", "from", "word"):
        query.pop(stale, None)
    query[name or "page"] = str(number)
    return f"?{query.urlencode()}"


@register.filter
def page_numbers(page: "Page[Any]") -> list[int | None]:
    """The pages worth a link from this one; None stands for a gap."""
    numbers = page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
    return [number if isinstance(number, int) else None for number in numbers]
