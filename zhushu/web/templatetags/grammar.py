"""Pieces of the sentence analysis for other parts' pages."""

from typing import Any

from django import template
from django.utils.translation import gettext

from zhushu.library.links import term_path
from zhushu.library.models import Passage
from zhushu.text.characters import is_han
from zhushu.web.grammar import labels
from zhushu.web.grammar.roles import RoleQuery, partners, sentence_path

register = template.Library()

OPENING = 6  # characters by which a link names its sentence


@register.filter
def word_path(word: str) -> str:
    """A word's term page. A line may have been wrapped inside the word."""
    return term_path("".join(filter(is_han, word)) or word)


@register.inclusion_tag("grammar/term_roles.html")
def term_roles(term: str) -> dict[str, Any]:
    found = partners(term)
    groups = (
        ("subjects", gettext("Takes as subject"), RoleQuery(head=term, role="subject", exact=True)),
        ("objects", gettext("Takes as object"), RoleQuery(head=term, role="object", exact=True)),
        ("subject_of", gettext("Is the subject of"), RoleQuery(dependent=term, role="subject", exact=True)),
        ("object_of", gettext("Is the object of"), RoleQuery(dependent=term, role="object", exact=True)),
    )
    return {"groups": [(title, found[key], query) for key, title, query in groups if key in found]}


@register.inclusion_tag("grammar/sentence_links.html")
def sentence_links(passage: Passage) -> dict[str, Any]:
    links = []
    for index, (start, end) in enumerate(passage.sentences, 1):
        text = "".join(filter(is_han, passage.text[start - passage.start : end - passage.start]))
        opening = text if len(text) <= OPENING + 1 else text[:OPENING] + "…"
        links.append((opening or index, sentence_path(passage.edition.slug, passage.number, index)))
    return {"links": links}


@register.inclusion_tag("grammar/role_form.html")
def role_form() -> dict[str, Any]:
    return {"roles": labels.ROLES, "query": RoleQuery(role="object")}
