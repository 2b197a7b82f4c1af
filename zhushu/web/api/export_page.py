"""The export page: the choices of `zhushu export` as a form, with a count of what they select."""

import shlex
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.db.models import Count
from django.http import HttpRequest, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods
from ninja.errors import HttpError

from zhushu.lexicon.books import Books, public_books
from zhushu.lexicon.formats import LEXICON_FORMATS
from zhushu.lexicon.selection import Selection
from zhushu.text.errors import InputError
from zhushu.text.folding import fold
from zhushu.web.api.terms import lexicon_download
from zhushu.web.refusals import translated

_LAYERS = ("注", "傳", "箋", "疏", "音義")
# A longer word list is shown as a file in the command, and is too long for a link.
_TERMS_IN_A_COMMAND = 20


class Option(NamedTuple):
    value: str
    label: str
    chosen: bool


@require_http_methods(["GET", "HEAD", "POST"])
def export_page(request: HttpRequest) -> HttpResponseBase:
    """A link fills the form in by GET. The form itself is sent by POST, since a word list may not fit in a URL."""
    given = request.POST if request.method == "POST" else request.GET
    books = public_books()
    format = given.get("format") or "json"
    context = _form(given, format, books)
    try:
        if format not in LEXICON_FORMATS:
            raise InputError(_("Choose one of the formats below."))
        selection = Selection.parse(given.getlist)
        if "download" in request.POST:
            return lexicon_download(request, format, selection)
        selection.check(books)
    except InputError as error:
        return render(request, "export/export.html", context | {"error": translated(error)}, status=400)
    except HttpError as error:
        busy = _("Too many long downloads are running already. Try again shortly.")
        return render(request, "export/export.html", context | {"error": busy}, status=error.status_code)
    return render(request, "export/export.html", context | _summary(selection, format, books))


def _form(given: QueryDict, format: str, books: Books) -> dict[str, Any]:
    commentaries = [book for book in books.values() if book.base_id is not None]
    periods = given.getlist("period")
    years = next((period for period in periods if ".." in period), "")
    kinds = {"meaning": _("Meaning"), "sound": _("Sound"), "form": _("Form")}
    classics = (book.title for book in books.values() if book.base_id is None)
    return {
        "words": "\n".join([*given.getlist("term"), *given.getlist("words")]),
        "classics": _options(classics, given.getlist("classic")),
        "commentaries": _options((book.title for book in commentaries), given.getlist("commentary")),
        "periods": _options((book.dynasty for book in commentaries), [p for p in periods if p != years]),
        "years": years,
        "layers": _options(_LAYERS, given.getlist("layer")),
        "kinds": [Option(kind, label, kind in given.getlist("kind")) for kind, label in kinds.items()],
        "confidence": given.get("confidence", ""),
        "reviewed": str(given.get("reviewed", "")).lower() in ("1", "true", "yes", "on"),
        "formats": [(name, *words, name == format) for name, words in _formats().items()],
        "editions": commentaries,
    }


def _options(values: Iterable[str], chosen: Sequence[str]) -> list[Option]:
    """A chosen value that is not on offer, such as one edition's id, is added, so that the form keeps it."""
    picked = {fold(value) for value in chosen}
    offered = {fold(value): value for value in values}
    offered |= {fold(value): value for value in chosen if fold(value) not in offered}
    return [Option(value, value, key in picked) for key, value in offered.items() if value]


def _formats() -> dict[str, tuple[str, str]]:
    return {
        "json": ("JSON", _("Everything, with the editions and their terms of use.")),
        "jsonl": ("JSON Lines", _("One entry a line.")),
        "csv": ("CSV", _("One citation a row; opens in Excel.")),
        "dmlex": ("DMLex 1.0", _("For dictionary-writing systems.")),
        "tei": ("TEI Lex-0", _("For XML editions and archives.")),
    }


def _summary(selection: Selection, format: str, books: Books) -> dict[str, Any]:
    choices = selection.choices()
    words = ["zhushu", "export", f"--format={format}"]
    linkable = len(selection.terms) <= _TERMS_IN_A_COMMAND
    if not linkable:
        words += ["--words=words.txt"]
        del choices["term"]
    for name, values in choices.items():
        words += [f"--{name}"] if name == "reviewed" else [f"--{name}={_quoted(value)}" for value in values]
    query = selection.query_string()
    return {
        "counts": selection.glosses(books).aggregate(entries=Count("term", distinct=True), citations=Count("id")),
        "command": words,
        "address": f"/api/v1/export?format={format}{'&' if query else ''}{query}" if linkable else "",
        "json_url": f"/api/v1/{'export' if selection.terms else 'terms'}?{query}" if linkable else "",
    }


def _quoted(value: str) -> str:
    """`shlex` would quote every Chinese word."""
    return value if value.replace("-", "").isalnum() else shlex.quote(value)
