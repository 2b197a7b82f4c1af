"""Parse a classic's sentences in the light of their glosses, and store the relations."""

import hashlib
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db import transaction

from zhushu.grammar.classical import Hint, WordGloss, hints_from, parse
from zhushu.grammar.classical.parser import LONGEST_SENTENCE, grammar_version
from zhushu.library.models import Edition, Gloss, ParsedPassage, Passage, Relation
from zhushu.library.models.commentary import GlossQuerySet
from zhushu.text.characters import is_han
from zhushu.text.folding import fold, fold_graphic

LEAST_CONFIDENCE = 0.6  # of a gloss that may fix a word's class; lower lets more wrong glosses bend the analysis


@dataclass(frozen=True, slots=True)
class Sentence:
    index: int  # in its passage, from 1
    start: int  # in the classic
    text: str
    hints: tuple[Hint, ...]


def sentences_of(passage: Passage) -> list[Sentence]:
    return _sentences(passage, _glosses(Gloss.objects.filter(passage=passage))[passage.pk])


def parse_some(edition: Edition, seconds: float) -> float:
    """Bring passages up to date for about that long, and return the share of the classic that then is."""
    passages = Passage.objects.filter(edition=edition).order_by("start")
    current = ParsedPassage.objects.filter(passage__edition=edition, fingerprint__startswith=_grammar())
    # Comparing every passage's hints takes a second in a large classic, so it waits until all have been parsed once.
    unparsed = passages.exclude(pk__in=current.values("passage"))
    done = _parse_until(time.monotonic() + seconds, ((passage, sentences_of(passage)) for passage in unparsed))
    left = unparsed.all().count()
    if not left:
        stored = dict(current.values_list("passage", "fingerprint"))
        glosses = _glosses(Gloss.objects.filter(edition__base=edition))
        pairs = ((passage, _sentences(passage, glosses[passage.pk])) for passage in passages)
        changed = [
            (passage, sentences) for passage, sentences in pairs if stored.get(passage.pk) != _fingerprint(sentences)
        ]
        left = len(changed) - (0 if done else _parse_until(time.monotonic() + seconds, changed))
    return max(1 - left / max(passages.count(), 1), 0.0)


def _grammar() -> str:
    return grammar_version()[:16]


def _fingerprint(sentences: list[Sentence]) -> str:
    return _grammar() + hashlib.sha256(ascii(sentences).encode()).hexdigest()[:32]


def _parse_until(deadline: float, passages: Iterable[tuple[Passage, list[Sentence]]]) -> int:
    """Parse and store at least one of the passages, if there is any, and say how many."""
    done: list[ParsedPassage] = []
    relations: list[Relation] = []
    for passage, sentences in passages:
        relations += (row for sentence in sentences for row in _relations(passage, sentence))
        done.append(ParsedPassage(passage=passage, fingerprint=_fingerprint(sentences)))
        if time.monotonic() >= deadline:
            break
    return len(done) if done and _store(done, relations) else 0


def _glosses(rows: GlossQuerySet) -> defaultdict[int, list[WordGloss]]:
    """The glosses that may serve as hints, by passage, with their spans in the classic."""
    trusted = rows.public().filter(alternative=False, confidence__gte=LEAST_CONFIDENCE).exclude(kind=Gloss.Kind.FORM)
    fields = ("classic_start", "classic_end", "kind", "subtype", "definition", "tone", "homophone")
    found = defaultdict(list)
    for passage, *gloss in trusted.values_list("passage", *fields):
        found[passage].append(WordGloss(*gloss))
    return found


def _sentences(passage: Passage, glosses: list[WordGloss]) -> list[Sentence]:
    sentences = []
    for index, (start, end) in enumerate(passage.sentences, 1):
        text = passage.text[start - passage.start : end - passage.start]
        inside = (WordGloss(g.start - start, g.end - start, *g[2:]) for g in glosses if start <= g.start < end)
        sentences.append(Sentence(index, start, text, hints_from(text, inside)))
    return sentences


def _relations(passage: Passage, sentence: Sentence) -> Iterator[Relation]:
    # An unpunctuated passage can be one sentence of any length.
    for cut in range(0, len(sentence.text), LONGEST_SENTENCE):
        text, start = sentence.text[cut : cut + LONGEST_SENTENCE], sentence.start + cut
        hints = (Hint(hint.start - cut, hint.end - cut, hint.classes) for hint in sentence.hints)
        for relation in parse(text, (hint for hint in hints if hint.start >= 0 and hint.end <= len(text))).relations:
            if relation.clausal:
                continue
            row = Relation(edition_id=passage.edition_id, passage=passage, sentence=sentence.index, role=relation.type)
            row.head_start, row.head_end = (start + offset for offset in relation.head)
            row.dependent_start, row.dependent_end = (start + offset for offset in relation.dependent)
            head, dependent = ("".join(filter(is_han, text[a:b])) for a, b in (relation.head, relation.dependent))
            row.head, row.head_key = fold_graphic(head), fold(head)
            row.dependent, row.dependent_key = fold_graphic(dependent), fold(dependent)
            yield row


@transaction.atomic
def _store(done: list[ParsedPassage], relations: list[Relation]) -> bool:
    """Replace these passages' rows, unless the classic's text was replaced while they were being parsed."""
    passages = [parsed.pk for parsed in done]
    if len(Passage.objects.filter(pk__in=passages).select_for_update().values_list("pk")) != len(passages):
        return False
    Relation.objects.filter(passage__in=passages).delete()
    ParsedPassage.objects.filter(passage__in=passages).delete()
    Relation.objects.bulk_create(relations)
    ParsedPassage.objects.bulk_create(done)
    return True
