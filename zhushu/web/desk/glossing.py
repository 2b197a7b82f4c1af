"""The pages on which an editor edits a gloss or adds one."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from zhushu.annotation.model import Gloss, Note
from zhushu.library import correcting, models
from zhushu.library.permalinks import find_gloss, find_note
from zhushu.library.replaying import gloss_of
from zhushu.library.rows import sense_key_of
from zhushu.library.texts import texts_of
from zhushu.web.desk.access import OVERTAKEN, editor_of, find_commentary, for_editors, overtaken, way_back
from zhushu.web.desk.effects import show_glosses
from zhushu.web.desk.gloss_form import GlossForm
from zhushu.web.desk.history import entries_of
from zhushu.web.desk.panes import fingerprint_of
from zhushu.web.desk.reading import text_path


@for_editors("GET", "POST")
def edit(request: HttpRequest, slug: str, key: str) -> HttpResponse:
    edition = find_commentary(slug)
    row = edition.glosses.filter(key=key).first() or find_gloss(edition, key)
    if row is None and request.method == "POST":
        return overtaken(request, reverse("review", args=[slug]))
    if row is None:
        raise Http404
    old, back = gloss_of(row), way_back(request, text_path(slug, row.start))
    holder = find_note(edition, row.start)
    if holder and holder.passage_id and holder.start <= row.start < holder.end:
        note = _note_of(holder)
    else:
        note = Note(row.start, row.end, row.classic_start, row.classic_end, row.layer)
    form = GlossForm(request.POST or None, texts_of(edition), note, old)
    if form.is_valid() and request.POST.get("seen") != fingerprint_of(row):
        form.add_error(None, OVERTAKEN)
    if form.is_valid() and form.gloss and not _is_repeat(form, edition, form.gloss, row.key):
        action = models.Change.Action.ACCEPT if form.gloss == old else models.Change.Action.EDIT
        change = correcting.review_gloss(edition, row, action, editor_of(request), form.gloss)
        show_glosses(edition, {row.key, change.correction.key})
        messages.success(request, _("The gloss on %(word)s is saved.") % {"word": form.gloss.headword})
        return redirect(back)
    corrections = edition.corrections.filter(subject=models.Correction.Subject.GLOSS, key=row.key)
    history = entries_of(models.Change.objects.filter(correction__in=corrections))
    context = {"gloss": row, "seen": fingerprint_of(row), "entries": history, "passage": row.passage}
    return render(request, "desk/gloss.html", context | {"edition": edition, "form": form, "next": back})


@for_editors("GET", "POST")
def add(request: HttpRequest, slug: str, start: int) -> HttpResponse:
    """`start` is any offset in the note. `?statement=` and `?statement_at=` carry a selection made on another page."""
    edition = find_commentary(slug)
    note = find_note(edition, start)
    if note is None:
        raise Http404
    back = way_back(request, text_path(slug, note.start))
    if note.passage is None:
        messages.warning(request, _("This note is not placed in the classic, so no gloss can be tied to it."))
        return redirect(back)
    selection = {name: request.GET.get(name) for name in ("statement", "statement_at")}
    form = GlossForm(request.POST or None, texts_of(edition), _note_of(note), initial=selection)
    if form.is_valid() and form.gloss and not _is_repeat(form, edition, form.gloss):
        change = correcting.add_gloss(edition, form.gloss, editor_of(request))
        show_glosses(edition, {change.correction.key})
        messages.success(request, _("The gloss on %(word)s is saved.") % {"word": form.gloss.headword})
        return redirect(back)
    return render(request, "desk/gloss.html", {"edition": edition, "form": form, "next": back, "passage": note.passage})


def _note_of(row: models.Note) -> Note:
    return Note(row.start, row.end, row.classic_start, row.classic_end, row.layer)


def _is_repeat(form: GlossForm, edition: models.Edition, gloss: Gloss, own_key: str = "") -> bool:
    """Says so in the form if another gloss already makes the same statement about the same word."""
    others = edition.glosses.standing().exclude(key=own_key).filter(start__lt=gloss.end, end__gt=gloss.start)
    same = others.filter(kind=gloss.kind, classic_start=gloss.classic_start, classic_end=gloss.classic_end)
    if sense_key_of(gloss.definition) in map(sense_key_of, same.values_list("definition", flat=True)):
        form.add_error(None, _("The commentary has this gloss already."))
    return bool(form.errors)
