"""The page on which an editor moves the ends of a quotation, a character at a time or by selecting."""

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from zhushu.library import boundaries, correcting
from zhushu.library.texts import load_quotations, texts_of
from zhushu.text.document import Span
from zhushu.web.desk.access import editor_of, find_commentary, for_editors, overtaken, way_back
from zhushu.web.desk.effects import analyse_again
from zhushu.web.desk.panes import Pane, fingerprint
from zhushu.web.desk.reading import text_path

# Characters shown on each side. An end moves at most this far in one step, which also bounds the comparison.
_REACH = 120
_FURTHEST = 2000
_NUDGES = {"start-": (-1, 0), "start+": (1, 0), "end-": (0, -1), "end+": (0, 1)}


class _Ends(forms.Form):
    start = forms.IntegerField(min_value=0)
    end = forms.IntegerField(min_value=0)


@for_editors("GET", "POST")
def move(request: HttpRequest, slug: str, offset: int) -> HttpResponse:
    """It is about the quotation at or before the offset. Only `save` and `remove` change anything."""
    edition = find_commentary(slug)
    starts = edition.quotations.order_by("start").values_list("start", flat=True)
    start = starts.filter(start__lte=offset).last() or starts.first()
    if start is None:
        raise Http404
    texts, (old, *_same) = texts_of(edition), load_quotations(edition, start=start)
    text, place = texts.commentary.text, texts.in_commentary.place
    seen, back = fingerprint(old.start, text[old.start : old.end]), way_back(request, text_path(slug, old.start))
    if request.method == "POST" and request.POST.get("seen") != seen:
        return overtaken(request, back)
    ends = _Ends(request.POST)
    asked = Span(**ends.cleaned_data) if ends.is_valid() else Span(old.start, old.end)
    nudge, action = request.POST.get("nudge", ""), request.POST.get("action")
    to_start, to_end = _NUDGES.get(nudge, (0, 0))
    near = abs(asked.start - old.start) + abs(asked.end - old.end) <= _FURTHEST
    new = boundaries.resize(old, place(asked.start) + to_start, place(asked.end) + to_end, texts) if near else None
    moved = new is not None and (new.start, new.end) != (old.start, old.end)
    if action == "remove" or (action == "save" and moved):
        correcting.move_quotation(edition, old, new if action == "save" else None, editor_of(request))
        return analyse_again(request, edition, _("The quotation is corrected."), back)
    shown = new or (near and boundaries.resize(old, place(asked.start), place(asked.end), texts)) or old
    context = {
        "edition": edition,
        "quotation": shown,
        "seen": seen,
        "next": back,
        "nudge": nudge,
        "impossible": new is None,
        "moved": (shown.start, shown.end) != (old.start, old.end),
        "note_pane": Pane.around(text, Span(shown.start, shown.end), _REACH),
        "classic_pane": Pane.around(texts.classic.text, Span(shown.classic_start, shown.classic_end), _REACH // 4),
    }
    return render(request, "desk/quotation.html", context)
