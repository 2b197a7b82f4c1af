"""Parse a classic's sentences in the light of their glosses, and store the relations."""

import hashlib
import time
from collections import defaultdict
from collections.abc import Iterator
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
    glosses = _glosses(Gloss.objects.filter(edition__base=edition))
    stored = dict(ParsedPassage.objects.filter(passage__edition=edition).values_list("passage", "fingerprint"))
    passages = list(Passage.objects.filter(edition=edition).order_by("start"))
    outdated = []
    for passage in passages:
        sentences = _sentences(passage, glosses[passage.pk])
        fingerprint = hashlib.sha256(f"{grammar_version()}{sentences!a}".encode()).hexdigest()
        if stored.get(passage.pk) != fingerprint:
            outdated.append((ParsedPassage(passage=passage, fingerprint=fingerprint), sentences))

    deadline = time.monotonic() + seconds
    done: list[ParsedPassage] = []
    relations: list[Relation] = []
    for parsed, sentences in outdated:
        relations += (row for sentence in sentences for row in _relations(parsed.passage, sentence))
        done.append(parsed)
        if time.monotonic() >= deadline:
            break
    if done and not _store(done, relations):
        return 0.0
    return 1 - (len(outdated) - len(done)) / len(passages) if passages else 1.0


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
