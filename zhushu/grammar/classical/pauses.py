"""Carry a derivation over punctuation, by the rules that link one clause's head to another's."""

from collections.abc import Iterator

from zhushu.grammar.classical.clauses import FULL_STOPS
from zhushu.grammar.classical.derivation import Application, Path
from zhushu.grammar.classical.rules import Node, apply, first_match
from zhushu.text.folding import fold

COLONS = frozenset("：:﹕︰")
SAYING = frozenset(fold("曰云"))


class Sentence:
    """The heads of the clauses read so far. `partial` turns true when something cannot be placed."""

    def __init__(self) -> None:
        self.partial = False
        self._first: Node | None = None
        self._package: frozenset[str] = frozenset()
        self._phrases: list[Node] = []  # noun phrases that wait for a predicate
        self._previous: Node | None = None  # the head with which the next clause is coordinated
        self._speaking: Node | None = None  # the verb whose quotation is about to begin
        self._outer: list[Node | None] = []  # for each open quotation mark, the head to go back to

    def read(self, path: Path, pause: str, *, last: bool) -> Iterator[Application]:
        """Link the clause that `path` derives, which `pause` follows."""
        pieces = [node for node in path.frontier if node.waiting]
        heads = [node for node in pieces if "F" not in node.word_class.groups]
        self.partial |= len(pieces) > 1 or not heads
        self._package = path.package
        speaks = self._verb_of_saying(path, pause)
        stops = last or not FULL_STOPS.isdisjoint(pause)
        if heads:
            head = next((node for node in heads if "P" in node.word_class.groups), heads[-1])
            while self._phrases and (rule := first_match("take", "pause", self._phrases[-1], head)):
                yield Application(rule, self._phrases[-1], head)
                head = apply(rule, self._phrases.pop(), head)[1]
            self._phrases.append(head)
        if stops or speaks or "」" in pause or (heads and _is_predicate(self._phrases[-1])):
            for phrase in self._phrases:
                yield from self._join(phrase)
            self._phrases = []
        for mark in pause:
            if mark == "「":
                self._outer.append(self._previous)
            elif mark == "」" and self._outer:
                self._previous = self._outer.pop()
        self._speaking = speaks or self._speaking
        if last or (stops and not self._outer):
            yield from self._end()

    @staticmethod
    def _verb_of_saying(path: Path, pause: str) -> Node | None:
        introduces = "「" in pause or not COLONS.isdisjoint(pause)
        if FULL_STOPS.isdisjoint(pause):
            if path.frontier[-1].folded in SAYING and "V" in path.frontier[-1].word_class.groups:
                return path.frontier[-1]
            if introduces:
                return next((node for node in reversed(path.frontier) if node.word_class.name == "speech"), None)
        return None

    def _join(self, head: Node) -> Iterator[Application]:
        ss = self._speaking or self._previous
        if ss is None:
            self._first = head
        elif rule := first_match("join", "quotation" if self._speaking else "pause", ss, head):
            yield Application(rule, ss, head)
        self._previous, self._speaking = head, None

    def _end(self) -> Iterator[Application]:
        rule = self._first and first_match("end", "", self._first, self._first, self._package)
        if rule:
            yield Application(rule, self._first, None)
        else:
            self.partial = True
        self._first = self._previous = self._speaking = None


def _is_predicate(head: Node) -> bool:
    return "P" in head.word_class.groups or not head.features.isdisjoint({"subject", "copula"})
