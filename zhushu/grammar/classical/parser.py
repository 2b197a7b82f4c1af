"""Parse one classical sentence."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from zhushu.grammar.classical.clauses import split_clauses
from zhushu.grammar.classical.derivation import Application, derive
from zhushu.grammar.classical.lexicon import DATA, word_classes
from zhushu.grammar.classical.lookup import Candidate, look_up
from zhushu.grammar.classical.model import Construction, Hint, Parse, Relation, Span, Word
from zhushu.grammar.classical.pauses import Sentence
from zhushu.grammar.classical.proplets import Workspace
from zhushu.text.characters import is_han
from zhushu.text.errors import InputError

LONGEST_SENTENCE = 5_000  # a few seconds of work


@cache
def grammar_version() -> str:
    """A digest of the grammar's code and data, by which a stored analysis is known to be out of date."""
    files = sorted([*DATA.iterdir(), *DATA.parent.glob("*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in files if path.is_file())).hexdigest()


def parse(sentence: str, hints: Iterable[Hint] = ()) -> Parse:
    """Give the best derivation of a sentence in either script, with or without punctuation.

    Of two hints that overlap, the one that starts first holds; of two that start together, the one given first.
    """
    if len(sentence) > LONGEST_SENTENCE:
        raise InputError(
            "A sentence may have {most:,} characters; this one has {count:,}.",
            most=LONGEST_SENTENCE,
            count=len(sentence),
        )
    hinted: dict[int, Hint] = {}
    for hint in hints:
        if not (0 <= hint.start < hint.end <= len(sentence) and hint.classes):
            raise InputError("A hint needs a span inside the sentence and a word class: {hint}", hint=str(hint))
        if unknown := set(hint.classes) - set(word_classes()):
            raise InputError(
                "No word class is called {name}. The classes are {classes}.",
                name=min(unknown),
                classes=", ".join(word_classes()),
            )
        hinted.setdefault(hint.start, hint)

    candidates: list[Candidate] = []
    applications: list[Application] = []
    so_far = Sentence()
    clauses = list(split_clauses(sentence))
    for clause in clauses:
        found, scores = look_up(sentence, clause, hinted)
        path = derive(found, scores, len(candidates), closing=clause is clauses[-1] or clause.stops)
        candidates += found
        applications += path.applications()
        applications += so_far.read(path, clause.pause, last=clause is clauses[-1])
    workspace = Workspace(candidates, applications)
    words = workspace.words()
    unread = any(character.isalnum() and not is_han(character) for character in sentence)
    return Parse(
        sentence,
        words,
        tuple(workspace.relations),
        workspace.proplets(),
        tuple(workspace.steps),
        _construction(sentence, words, workspace.relations),
        so_far.partial or unread,
    )


def _construction(sentence: str, words: Sequence[Word], relations: Sequence[Relation]) -> Construction | None:
    """Describe the first verb with two objects or a pivot, or else the first with one object."""
    objects: defaultdict[Span, list[Relation]] = defaultdict(list)
    below: defaultdict[Span, list[Span]] = defaultdict(list)
    pivots = {r.head for r in relations if r.clausal and r.type == "subject" and r.rule == "V+O+V"}
    for r in relations:
        if r.type == "object" and (not r.clausal or r.dependent in pivots):
            objects[r.head].append(r)
        if not (r.type == "subject" and r.head in pivots):
            below[r.head].append(r.dependent)
    for word in words:
        if word.absorbed_by and word.word_class != "final":
            below[word.absorbed_by].append(word.span)
    if not objects:
        return None

    def phrase(head: Span) -> str:
        spans = [head]
        for span in spans:
            spans += below[span]
        return sentence[min(spans)[0] : max(spans)[1]]

    verb = min(objects, key=lambda span: (len(objects[span]) < 2, span))
    parts = [r.dependent for r in objects[verb][:2]]
    if len(parts) == 1:
        return Construction("single-object", sentence[slice(*verb)], phrase(parts[0]))
    return Construction("pivot" if parts[1] in pivots else "double-object", sentence[slice(*verb)], *map(phrase, parts))
