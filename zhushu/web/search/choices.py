"""The links that narrow, widen or restyle a search: its scopes, facets and views."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from zhushu.search.facets import FacetValue
from zhushu.search.searching import FILTERS, Request

# A facet with more values shows those with the most hits, and a link to the rest.
SHOWN_VALUES = 15


class Choice(NamedTuple):
    label: str
    url: str
    chosen: bool
    hits: int = 0

    @property
    def figure(self) -> str:
        return f"{self.hits:,}"


class Facet(NamedTuple):
    label: str
    choices: list[Choice]
    more_url: str


class Address:
    """A search's query string, without its page: any other choice starts at the first page again."""

    def __init__(self, request: Request, view: str = "") -> None:
        self.parameters: dict[str, Sequence[str]] = {
            "q": [request.text],
            "scope": [] if request.scope == "all" else [request.scope],
            "exact": ["1"] if request.exact else [],
            "view": [view] if view else [],
            **{name: list(values) for name, values in request.filters.items()},
        }

    def changed(self, **changes: Sequence[str]) -> str:
        return f"?{urlencode(self.parameters | changes, doseq=True)}"

    def kept_fields(self) -> list[tuple[str, str]]:
        """What the form carries along unseen."""
        return [(name, v) for name in ("scope", "view", *FILTERS) for v in self.parameters.get(name, ())]


def scope_tabs(address: Address, values: Sequence[FacetValue]) -> list[Choice]:
    labels = {"classic": _("Classics"), "notes": _("Notes"), "glosses": _("Glosses")}
    everything = not any(value.chosen for value in values)
    return [
        Choice(_("All"), address.changed(scope=[]), everything, sum(value.hits for value in values)),
        *(Choice(labels[v.value], address.changed(scope=[v.value]), v.chosen, v.hits) for v in values),
    ]


def view_links(address: Address, view: str, is_headword: bool) -> list[Choice]:
    labels = {"": _("Excerpts"), "kwic": _("Keyword in context")}
    if is_headword:
        labels["places"] = _("Glosses by place")
    return [Choice(label, address.changed(view=[name] if name else []), name == view) for name, label in labels.items()]


def facet_lists(address: Address, facets: Mapping[str, Sequence[FacetValue]], in_full: str) -> list[Facet]:
    labels = {
        "classic": _("Classic"),
        "work": _("Work"),
        "commentator": _("Commentator"),
        "period": _("Period"),
        "layer": _("Layer"),
    }
    return [_facet(address, name, labels[name], facets[name], name == in_full) for name in FILTERS if facets[name]]


def _facet(address: Address, name: str, label: str, values: Sequence[FacetValue], in_full: bool) -> Facet:
    largest = set(values if in_full else sorted(values, key=lambda value: -value.hits)[:SHOWN_VALUES])
    chosen = [value.value for value in values if value.chosen]
    others = address.changed(**{name: []})

    def toggled(value: FacetValue) -> str:
        names = [other for other in chosen if other != value.value] if value.chosen else [*chosen, value.value]
        return f"{others}&{urlencode({name: names}, doseq=True)}" if names else others

    choices = [Choice(v.value, toggled(v), v.chosen, v.hits) for v in values if v.chosen or v in largest]
    return Facet(label, choices, address.changed(more=[name]) if len(choices) < len(values) else "")
