"""The page of a sentence's analysis, and the search by role."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from zhushu.grammar.classical import Hint, parse, relations_graph, signature
from zhushu.lexicon.selection import NotInLibraryError
from zhushu.library.links import chapter_path, classic_path, passage_path
from zhushu.library.models import Edition
from zhushu.pipeline.models import Job
from zhushu.text.errors import InputError
from zhushu.web.grammar import labels
from zhushu.web.grammar.roles import Hit, RoleQuery, hits, sentence_path
from zhushu.web.grammar.sentences import LONGEST_TYPED, check_typed, find_sentence
from zhushu.web.refusals import translated

PAGE_SIZE = 40
CONTEXT = 30  # characters shown on either side of a hit's two words


@require_safe
def sentence(request: HttpRequest, slug: str, number: str, index: int) -> HttpResponse:
    passage, found = find_sentence(slug, number, index)
    context = {
        "passage": passage,
        "index": index,
        "classic_url": classic_path(slug),
        "chapter_url": chapter_path(slug, passage.chapter.number),
        "passage_url": f"{passage_path(slug, number)}?at={found.start}-{found.start + len(found.text)}",
        "previous_url": index > 1 and sentence_path(slug, number, index - 1),
        "next_url": index < len(passage.sentences) and sentence_path(slug, number, index + 1),
        "json_url": "/api/v1" + sentence_path(slug, number, index),
    }
    try:
        context |= _analysis(request, found.text, found.hints)
    except InputError as error:
        context["error"] = translated(error)
    return render(request, "grammar/sentence.html", context)


@require_safe
def typed_sentence(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("sentence", "").strip()
    context: dict[str, Any] = {"typed": text, "longest": LONGEST_TYPED}
    try:
        if text:
            context |= _analysis(request, check_typed(text), ())
            context["json_url"] = "/api/v1" + request.get_full_path()
    except InputError as error:
        context["error"] = translated(error)
    return render(request, "grammar/typed.html", context, status=400 if "error" in context else 200)


def _analysis(request: HttpRequest, text: str, hints: tuple[Hint, ...]) -> dict[str, Any]:
    result = parse(text, hints)
    hinted = {(hint.start, hint.end) for hint in hints}
    return {
        "parse": result,
        "graph": relations_graph(result),
        "signature": signature(result),
        "words": [(word, labels.WORD_CLASSES[word.word_class], word.span in hinted) for word in result.words],
        "hinted": any(word.span in hinted for word in result.words),
        "relations": [
            (text[slice(*r.dependent)], labels.ROLES[r.type], text[slice(*r.head)], r) for r in result.relations
        ],
        "steps": [(step, text[: step.read][-CONTEXT:]) for step in result.steps] if "steps" in request.GET else None,
    }


@require_safe
def roles(request: HttpRequest) -> HttpResponse:
    words = (request.GET.get(name, "").strip() for name in ("dependent", "role", "head", "classic"))
    dependent, role, head, classic = words
    query = RoleQuery(dependent, role, head, classic, exact=request.GET.get("exact") == "true")
    classics = Edition.objects.public().classics().select_related("work")
    unfinished = Job.objects.filter(kind=Job.Kind.PARSE, state__in=(Job.State.QUEUED, Job.State.RUNNING))
    context: dict[str, Any] = {
        "query": query,
        "roles": labels.ROLES,
        "classics": classics,
        "parsing": unfinished.filter(edition__in=classics).exists(),
        "longest": LONGEST_TYPED,
    }
    if request.GET:
        try:
            page = Paginator(query.relations(), PAGE_SIZE).get_page(request.GET.get("page"))
        except InputError as error:
            status = 404 if isinstance(error, NotInLibraryError) else 400
            return render(request, "grammar/roles.html", context | {"error": translated(error)}, status=status)
        found = hits(query.relations()[(page.number - 1) * PAGE_SIZE : page.number * PAGE_SIZE])
        context["page"] = page
        context["hits"] = [(hit, labels.ROLES[hit.relation.role], _pieces(hit)) for hit in found]
        context["json_url"] = "/api/v1" + query.path
    return render(request, "grammar/roles.html", context)


def _pieces(hit: Hit) -> list[tuple[str, bool]]:
    """The sentence around a hit's words, in pieces that are marked or not."""
    (a, b), (c, d) = sorted(hit.spans.values())
    before = ("…" if a > CONTEXT else "") + hit.text[max(a - CONTEXT, 0) : a]
    after = hit.text[d : d + CONTEXT] + ("…" if len(hit.text) > d + CONTEXT else "")
    return [(before, False), (hit.text[a:b], True), (hit.text[b:c], False), (hit.text[c:d], True), (after, False)]
