"""A commentary's corrections: who changed what and when, which no longer fit, and undoing them."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from zhushu.library import correcting
from zhushu.library.anchors import Anchor
from zhushu.library.models import Change, Correction
from zhushu.web.desk.access import editor_of, find_commentary, for_editors, overtaken, way_back
from zhushu.web.desk.effects import analyse_again, show_glosses
from zhushu.web.desk.review import after_change

PAGE_SIZE = 40
_DEEDS = {
    ("gloss", "accept"): _("Accepted a gloss"),
    ("gloss", "reject"): _("Rejected a gloss"),
    ("gloss", "edit"): _("Edited a gloss"),
    ("gloss", "add"): _("Added a gloss"),
    ("quotation", "edit"): _("Moved a quotation’s boundary"),
    ("quotation", "reject"): _("Removed a quotation"),
    ("formulae", "edit"): _("Changed the formulae"),
}


class Entry(NamedTuple):
    change: Change
    deed: str
    before: dict[str, Any] | None  # for an edit, the state that it replaced
    after: dict[str, Any]
    is_last: bool  # of its correction's standing changes, and so the one that can be undone


@for_editors("GET")
def history(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_commentary(slug)
    misfits = Correction.objects.misfits().filter(edition=edition)
    only_misfits = "misfits" in request.GET
    changes = Change.objects.filter(correction__edition=edition)
    if only_misfits:
        changes = changes.filter(correction__in=misfits, undone_at=None)
    page = Paginator(changes.order_by("-id").values_list("id", flat=True), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "edition": edition,
        "page": page,
        "entries": entries_of(changes.filter(pk__in=list(page))),
        "misfits": misfits.count(),
        "only_misfits": only_misfits,
    }
    return render(request, "desk/history.html", context)


@for_editors("POST")
def undo(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    edition = find_commentary(slug)
    change = get_object_or_404(Change, correction__edition=edition, pk=number)
    default = reverse("history", args=[slug])
    if change.correction.changes.filter(undone_at=None).order_by("id").last() != change:
        return overtaken(request, default)
    keys = correcting.undo(edition, change, editor_of(request))
    if change.correction.subject != Correction.Subject.GLOSS:
        return analyse_again(request, edition, gettext("The change is undone."), way_back(request, default))
    show_glosses(edition, keys)
    if "card" in request.POST:
        return after_change(request, edition, keys)
    messages.success(request, gettext("The change is undone."))
    return redirect(way_back(request, default))


def entries_of(changes: QuerySet[Change]) -> list[Entry]:
    """Newest first."""
    siblings = Change.objects.filter(correction=OuterRef("correction")).order_by("-id")
    standing_then = siblings.filter(pk__lt=OuterRef("pk")).exclude(undone_at__lt=OuterRef("made_at"))
    rows = changes.select_related("correction", "author", "undone_by").annotate(
        last=Subquery(siblings.filter(undone_at=None).values("id")[:1]),
        replaced=Subquery(standing_then.values("state")[:1]),
    )
    return [
        Entry(
            change,
            str(_DEEDS[change.correction.subject, change.action]),
            _readable(change.replaced or change.correction.origin or {}) if change.action == "edit" else None,
            _readable(change.state),
            change.last == change.pk,
        )
        for change in rows.order_by("-id")
    ]


def _readable(state: dict[str, Any]) -> dict[str, Any]:
    return state | {name: Anchor(*state[name]) for name in ("words", "classic_words") if name in state}
