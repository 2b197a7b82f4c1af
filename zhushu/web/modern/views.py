"""The pages of a modern note's analysis, of a typed sentence's, and of the rules."""

from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from zhushu.grammar.classical import parse, relations_graph
from zhushu.grammar.modern import analyze, is_modern
from zhushu.grammar.modern.knowledge import shared_expressions, standard_knowledge
from zhushu.lexicon.books import public_books
from zhushu.library.links import commentary_path, note_path, passage_path
from zhushu.library.models import Edition, Gloss, Passage
from zhushu.library.permalinks import find_note
from zhushu.pipeline.parsing import Sentence
from zhushu.text.errors import InputError
from zhushu.web.grammar.roles import sentence_path
from zhushu.web.grammar.sentences import LONGEST_TYPED, check_typed
from zhushu.web.modern.display import listed_rules, shown
from zhushu.web.modern.sentences import TRANSLATION, note_sentences, pair_sentences, translated_sentences
from zhushu.web.refusals import translated
from zhushu.web.site.addresses import find_book, reading_view

# Sentences are analysed on request, and anyone may ask, so a page holds few.
SENTENCES_A_PAGE = 6
# No text is this long, and no database column holds a much larger number.
_LAST_OFFSET = 2**31 - 1


@reading_view
def note(request: HttpRequest, slug: str, start: int) -> HttpResponse:
    book = find_book(public_books(), slug, classic=False)
    found = find_note(Edition(pk=book.id), min(start, _LAST_OFFSET))
    if not found:
        raise Http404
    if found.start != start:
        return redirect("modern-note", slug, found.start)
    sentences = note_sentences(found.text)
    originals = translated_sentences(found)
    pairs = pair_sentences(sentences, [sentence.text for _, sentence in originals]) if originals else []
    page = Paginator(range(len(sentences)), SENTENCES_A_PAGE).get_page(request.GET.get("page"))
    glosses = Gloss.objects.standing().filter(edition_id=book.id, start__gte=found.start, start__lt=found.end)
    context = {
        "book": book,
        "book_url": commentary_path(slug),
        "note_url": note_path(slug, found.start),
        "passage": found.passage,
        "passage_url": found.passage and passage_path(found.passage.edition.slug, found.passage.number),
        "is_translation": found.layer == TRANSLATION,
        "is_classical": found.layer != TRANSLATION and not is_modern(found.text),
        "glosses": glosses.exclude(core="").order_by("start"),
        "page": page,
        "sentences": [(_analysed(sentences[at]), _original(*originals[pairs[at]]) if pairs else None) for at in page],
    }
    return render(request, "modern/note.html", context)


@require_safe
def typed(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("sentence", "").strip()
    analysis = _analysed(text) if text else {}
    context = {"typed": text, "longest": LONGEST_TYPED, "analysis": analysis, "json_url": analysis.get("json_url")}
    return render(request, "modern/typed.html", context, status=400 if "error" in analysis else 200)


@require_safe
def rules(request: HttpRequest) -> HttpResponse:
    knowledge = standard_knowledge()
    phrase_rules = {listed.rule: listed for listed in listed_rules(knowledge.phrase_rules)}
    context = {
        "phrase_rules": [list(phrase_rules.values())],
        "sharing": [[phrase_rules[rule] for rule in group] for group in shared_expressions(phrase_rules)],
        "chunk_rules": [list(listed_rules(knowledge.chunk_rules, "chunk"))],
        "classes": [node for node in knowledge.tree.values() if node.lineage[-1] == "x"],
    }
    return render(request, "modern/rules.html", context)


def _analysed(sentence: str) -> dict[str, Any]:
    try:
        analysis = analyze(check_typed(sentence))
    except InputError as error:
        return {"sentence": sentence, "error": translated(error)}
    return {**shown(analysis), "json_url": "/api/v1/parse?" + urlencode({"sentence": sentence, "modern": "true"})}


def _original(passage: Passage, sentence: Sentence) -> dict[str, Any]:
    original = {"text": sentence.text, "url": sentence_path(passage.edition.slug, passage.number, sentence.index)}
    try:
        return {**original, "graph": relations_graph(parse(sentence.text, sentence.hints))}
    except InputError as error:
        return {**original, "error": translated(error)}
