"""The review queue: a commentary's glosses, least confident first, to accept or reject."""

from collections.abc import Iterable
from typing import NamedTuple

from django.core.paginator import Paginator
from django.db.models import Count, Max, Q
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from zhushu.library import correcting
from zhushu.library.anchors import bare
from zhushu.library.models import Change, Correction, Edition, Gloss
from zhushu.library.texts import texts_of
from zhushu.text.document import Span
from zhushu.web.desk.access import editor_of, find_commentary, for_editors, overtaken, way_back
from zhushu.web.desk.effects import show_glosses
from zhushu.web.desk.panes import Pane, fingerprint_of
from zhushu.web.site.filters import KIND_NAMES

PAGE_SIZE = 20
# Characters of the commentary on each side of a statement: enough to judge it by, few enough to scan a page of them.
_REACH = 45
_Review = Gloss.Review
_SHOWN = {
    "open": (_("To review"), Q(review=_Review.UNREVIEWED)),
    "passed": (_("Passed"), Q(review__in=(_Review.ACCEPTED, _Review.EDITED, _Review.ADDED))),
    "rejected": (_("Rejected"), Q(review=_Review.REJECTED)),
    "all": (_("All"), Q(pk__gt=0)),
}


class Card(NamedTuple):
    gloss: Gloss
    seen: str
    note: Pane
    classic: Pane
    last_change: int | None


@for_editors("GET")
def queue(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_commentary(slug)
    shown = request.GET["show"] if request.GET.get("show") in _SHOWN else "open"
    glosses = edition.glosses.all()
    if (kind := request.GET.get("kind")) in KIND_NAMES:
        glosses = glosses.filter(kind=kind)
    if word := bare(request.GET.get("word", "")):
        glosses = glosses.filter(term_key=word)
    counts = glosses.aggregate(**{name: Count("pk", filter=condition) for name, (_name, condition) in _SHOWN.items()})
    ordered = glosses.filter(_SHOWN[shown][1]).select_related("passage").order_by("confidence", "start", "key")
    page = Paginator(ordered, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "edition": edition,
        "page": page,
        "cards": _cards(edition, page),
        "shown": shown,
        "choices": [(name, label, counts[name]) for name, (label, _condition) in _SHOWN.items()],
        "kinds": KIND_NAMES,
        "next": request.get_full_path(),
    }
    return render(request, "desk/queue.html", context)


@for_editors("POST")
def judge(request: HttpRequest, slug: str, key: str) -> HttpResponse:
    edition, action = find_commentary(slug), request.POST.get("action", "")
    if action not in (Change.Action.ACCEPT, Change.Action.REJECT):
        return HttpResponseBadRequest()
    gloss = edition.glosses.filter(key=key).first()
    if gloss is None or request.POST.get("seen") != fingerprint_of(gloss):
        return overtaken(request, reverse("review", args=[slug]))
    change = correcting.review_gloss(edition, gloss, action, editor_of(request))
    show_glosses(edition, {key, change.correction.key})
    return after_change(request, edition, {change.correction.key})


def after_change(request: HttpRequest, edition: Edition, keys: Iterable[str]) -> HttpResponse:
    """The gloss's card, for the queue's script to put in place; without the script, the page that the editor was on."""
    back = way_back(request, reverse("review", args=[edition.slug]))
    if "card" not in request.POST:
        return redirect(back)
    cards = _cards(edition, edition.glosses.filter(key__in=keys).select_related("passage"))
    return render(request, "desk/cards.html", {"edition": edition, "cards": cards, "next": back})


def _cards(edition: Edition, glosses: Iterable[Gloss]) -> list[Card]:
    glosses, texts = list(glosses), texts_of(edition)
    changes = Change.objects.filter(
        correction__edition=edition,
        correction__subject=Correction.Subject.GLOSS,
        correction__key__in=[gloss.key for gloss in glosses],
        undone_at=None,
    )
    last = dict(changes.values_list("correction__key").annotate(Max("id")))
    return [
        Card(
            gloss,
            fingerprint_of(gloss),
            Pane.around(texts.commentary.text, Span(gloss.start, gloss.end), _REACH),
            Pane.of(
                texts.classic.text,
                Span(gloss.quotation_start, gloss.quotation_start + len(gloss.quotation)),
                Span(gloss.classic_start, gloss.classic_end),
            ),
            last.get(gloss.key),
        )
        for gloss in glosses
    ]
