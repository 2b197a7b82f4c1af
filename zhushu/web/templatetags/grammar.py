"""Pieces of the sentence analysis for other parts' pages."""

from typing import Any

from django import template
from django.utils.translation import gettext

from zhushu.library.links import term_path
from zhushu.text.characters import is_han
from zhushu.web.grammar import labels
from zhushu.web.grammar.roles import RoleQuery, partners

register = template.Library()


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


@register.inclusion_tag("grammar/role_form.html")
def role_form() -> dict[str, Any]:
    return {"roles": labels.ROLES, "query": RoleQuery(role="object")}
