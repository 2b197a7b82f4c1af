"""The desk's front page, an edition's report, and what an editor does to an edition as a whole."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.db.models import Count, F, Sum
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from zhushu.library import shelving
from zhushu.library.documents import load_document
from zhushu.library.models import Correction, Edition, Gloss
from zhushu.library.texts import texts_of
from zhushu.pipeline import intake
from zhushu.pipeline.models import Job
from zhushu.text.characters import count_special
from zhushu.web.desk.access import editor_of, find_edition, for_editors
from zhushu.web.desk.file_forms import ENCODINGS, DescriptionForm
from zhushu.web.desk.reading import omitted_of

_FORMATS = {"mandoku": "Kanripo", "markdown": "Markdown", "tei": "TEI", "html": "HTML", "docx": "Word"}
_RECENT_JOBS = 5
_COMMONEST_CHARACTERS = 12


@for_editors("GET")
def desk(request: HttpRequest) -> HttpResponse:
    editions = list(Edition.objects.select_related("work"))
    unreviewed = Gloss.objects.filter(review=Gloss.Review.UNREVIEWED)
    waiting = dict(unreviewed.values_list("edition").annotate(Count("id")))
    misfits = dict(Correction.objects.misfits().values_list("edition").annotate(Count("id")))
    latest = {job.edition_id: job for job in Job.objects.exclude(kind=Job.Kind.PARSE).order_by("id")}
    shelves = [
        [
            (each, latest.get(each.pk), waiting.get(each.pk, 0), misfits.get(each.pk, 0))
            for each in (classic, *(each for each in editions if each.base_id == classic.pk))
        ]
        for classic in editions
        if classic.is_classic
    ]
    return render(request, "desk/desk.html", {"shelves": shelves})


@for_editors("GET")
def report(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    jobs = edition.jobs.exclude(kind=Job.Kind.PARSE).select_related("created_by").order_by("-id")[:_RECENT_JOBS]
    context: dict[str, Any] = {"edition": edition, "jobs": list(jobs)}
    if edition.source:
        context |= _reading(edition) | (_classic(edition) if edition.is_classic else _commentary(edition))
    return render(request, "desk/report.html", context)


@for_editors("GET", "POST")
def describe(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    initial = {name: getattr(edition.work, name) for name in ("title", "author", "dynasty", "year")}
    initial |= {"label": edition.label, "terms": edition.terms}
    form = DescriptionForm(request.POST if request.method == "POST" else None, initial=initial)
    form.fields["title"].required = True
    if form.is_valid():
        shelving.describe(edition, form.description())
        messages.success(request, _("The particulars are saved."))
        return redirect("edition", slug)
    context = {"edition": edition, "form": form, "others": edition.work.editions.exclude(pk=edition.pk)}
    return render(request, "desk/describe.html", context)


@for_editors("POST")
def publish(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    if edition.revision:
        intake.publish(edition)
    else:
        messages.error(request, _("An edition can be published once it has been analysed."))
    if not Edition.objects.filter(pk=edition.pk).exists():
        messages.info(request, _("The sample has been removed, since the library has a real edition of its classic."))
        return redirect("desk")
    if edition.revision:
        messages.success(request, _("%(edition)s is published.") % {"edition": edition})
    return redirect("edition", slug)


@for_editors("POST")
def withdraw(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    intake.withdraw(edition)
    messages.success(request, _("%(edition)s is withdrawn. Only editors see it now.") % {"edition": edition})
    return redirect("edition", slug)


@for_editors("POST")
def reanalyze(request: HttpRequest, slug: str) -> HttpResponse:
    return redirect("job", intake.reanalyze(find_edition(slug), user=editor_of(request)).pk)


@for_editors("GET", "POST")
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    possible = edition.state != Edition.State.PUBLISHED and not edition.commentaries.exists()
    if request.method == "POST" and possible:
        messages.success(request, _("%(edition)s is deleted.") % {"edition": edition})
        intake.remove_edition(edition)
        return redirect("desk")
    corrections = Correction.objects.standing().filter(edition=edition).count()
    return render(request, "desk/delete.html", {"edition": edition, "possible": possible, "corrections": corrections})


def _reading(edition: Edition) -> dict[str, Any]:
    assert edition.source is not None
    document = load_document(edition) if edition.is_classic else texts_of(edition).commentary
    special = count_special(document.text)
    return {
        "format": _FORMATS.get(document.format) or _("Plain text"),
        "encoding": "" if document.format == "docx" else ENCODINGS.get(document.encoding, document.encoding),
        "files": list(edition.source.files.values_list("name", flat=True)),
        "special": [
            (name, counts.total(), counts.most_common(_COMMONEST_CHARACTERS))
            for name, counts in ((_("Private-use characters"), special[0]), (_("Unencoded characters"), special[1]))
        ],
    }


def _classic(edition: Edition) -> dict[str, Any]:
    return {"chapters": edition.chapters.count(), "passages": edition.passages.count()}


def _commentary(edition: Edition) -> dict[str, Any]:
    counts = Counter({row[:2]: row[2] for row in edition.glosses.values_list("kind", "review").annotate(Count("id"))})
    columns = [(Gloss.Review.UNREVIEWED,), (Gloss.Review.ACCEPTED, Gloss.Review.EDITED, Gloss.Review.ADDED)]
    kinds = [
        (kind, *(sum(counts[kind, review] for review in column) for column in columns), counts[kind, "rejected"])
        for kind in Gloss.Kind.values
    ]
    return {
        "covered": 100 * (edition.coverage or 0),
        "kinds": kinds,
        "glosses": sum(count for (_kind, review), count in counts.items() if review != Gloss.Review.REJECTED),
        "quotations": edition.quotations.count(),
        "layers": edition.notes.values_list("layer").annotate(count=Count("id")).order_by(F("count").desc()),
        "unplaced": edition.notes.filter(passage=None).aggregate(notes=Count("id"), length=Sum(Length("text"))),
        "omitted": len(omitted_of(edition)),
        "sentences": len(texts_of(edition).classic.sentences),
        "misfits": Correction.objects.misfits().filter(edition=edition).count(),
    }
