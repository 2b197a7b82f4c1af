"""A bottom-up chart parser that keeps the weightiest phrase for every pattern over every span."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from zhushu.grammar.modern.knowledge import Knowledge, Prefix
from zhushu.grammar.modern.lexicon import Sign
from zhushu.grammar.modern.notation import Rule
from zhushu.grammar.modern.words import Word

# The longest phrase, in words. Time grows with its square, and only in proportion to the length of the clause.
LONGEST_PHRASE = 28
# The cost of each step up the grammar tree: a node's own rules come before its parent's, all else being equal.
CLIMB = -0.02
# The cost of each word between a phrase's head and its other parts' heads: prefers near attachments.
DISTANCE = -0.03
# For a subject or object of a class that the verb's concept asks for, and for one of another class.
SELECTED = 0.4
REJECTED = -0.8
# For conjuncts of one semantic class or ending, and for each word by which their lengths differ.
ALIKE = 0.6
UNEVEN = -0.15
# The cost of each piece of a clause that no one phrase covers: a higher cost forces stranger parses.
FRAGMENT = -4.0
# The cost of leaving a word out of every phrase.
STRAY = -2.0

CLAUSE = "句"
FRAGMENTS = "片段"


@dataclass(frozen=True, slots=True, eq=False)
class Phrase:
    """A node of a phrase tree. A word is one without parts."""

    start: int
    end: int
    sign: Sign
    word: Word
    """The head word."""
    position: int
    """The head word's place in its clause."""
    size: int = 1
    structure: str = ""
    rule: Rule | None = None
    parts: tuple["Phrase", ...] = ()
    head: int = 0


Scored = tuple[float, Phrase]
_Partial = tuple[float, tuple[Phrase, ...]]


class Chart:
    """The phrases of one clause. No phrase crosses the edge of a `kept` span of characters."""

    def __init__(self, words: Sequence[Word], knowledge: Knowledge, kept: Iterable[tuple[int, int]] = ()) -> None:
        self.words = words
        self.knowledge = knowledge
        self._found: dict[tuple[int, int], dict[int, Scored]] = {}
        self._clauses: dict[tuple[int, int], dict[str, Scored]] = {}
        self._awaited: dict[tuple[int, int], dict[int, list[tuple[Prefix, _Partial]]]] = {}
        self._signs: dict[tuple[Rule, Sign], Sign] = {}
        self._symbols: dict[Sign, list[tuple[int, float]]] = {}
        crossing = self._crossing(kept)
        for first in reversed(range(len(words))):
            for last in range(first + 1, min(len(words), first + LONGEST_PHRASE) + 1):
                if (first, last) not in crossing:
                    self._fill(first, last)
            self._awaited.clear()

    def divisions(self, rule: Rule, first: int, last: int) -> Iterator[Scored]:
        """Top-down: every way to share the span among the constituents of `rule`."""
        for score, parts in self._divide(rule, 0, first, last):
            if built := self._build(rule, score, parts):
                yield built

    def filler(self, rule: Rule, place: int, first: int, last: int) -> Scored | None:
        """The best phrase over the span that can be the constituent of `rule` at `place`."""
        return self._found.get((first, last), {}).get(self.knowledge.symbols[rule.items[place].pattern])

    def cover(self, first: int, last: int, nominal: float = 0.0) -> Scored:
        """The best clause over the span, or else its best fragments. `nominal` is added to a noun phrase's weight."""
        best: dict[int, tuple[float, int, Phrase | None]] = {first: (-FRAGMENT, first, None)}
        for end in range(first + 1, last + 1):
            word = self.words[end - 1]
            stray = Phrase(word.start, word.end, word.sign, word, end - 1)
            best[end] = (best[end - 1][0] + FRAGMENT + STRAY, end - 1, stray)
            for start in range(max(first, end - LONGEST_PHRASE), end):
                for function, (score, phrase) in self._clauses.get((start, end), {}).items():
                    score += best[start][0] + FRAGMENT
                    score += nominal if function == "体" and (start, end) == (first, last) else 0
                    if score > best[end][0]:
                        best[end] = (score, start, phrase)
        pieces, end = [], last
        while piece := best[end][2]:
            pieces.append(piece)
            end = best[end][1]
        return best[last][0], gather(FRAGMENTS, pieces[::-1])

    def compose(self, rule: Rule, parts: tuple[Phrase, ...]) -> Phrase:
        head = parts[rule.head]
        if (sign := self._signs.get((rule, head.sign))) is None:
            sign = Sign(head.sign.lineage, {**head.sign.attributes, **rule.attributes}, rule.name)
            self._signs[rule, head.sign] = sign
        start, end, size = parts[0].start, parts[-1].end, sum(part.size for part in parts)
        if structure := rule.structure:
            return Phrase(start, end, sign, head.word, head.position, size, structure, rule, parts, rule.head)
        return Phrase(
            start, end, sign, head.word, head.position, size, head.structure, head.rule, head.parts, head.head
        )

    def _crossing(self, kept: Iterable[tuple[int, int]]) -> set[tuple[int, int]]:
        starts = {word.start: at for at, word in enumerate(self.words)}
        ends = {word.end: at + 1 for at, word in enumerate(self.words)}
        crossing: set[tuple[int, int]] = set()
        for first, last in ((starts[start], ends[end]) for start, end in kept if start in starts and end in ends):
            for inside in range(first + 1, last):
                crossing.update((before, inside) for before in range(max(0, inside - LONGEST_PHRASE), first))
                crossing.update((inside, after) for after in range(last + 1, inside + LONGEST_PHRASE + 1))
        return crossing

    def _fill(self, first: int, last: int) -> None:
        partials = self._extend(first, last)
        agenda = [
            built
            for prefix, (score, parts) in partials.items()
            for rule in prefix.rules
            if (built := self._build(rule, score, parts))
        ]
        if last - first == 1:
            word = self.words[first]
            agenda += [(sign.weight, Phrase(word.start, word.end, sign, word, first)) for sign in word.readings]
        found = self._close(agenda, (first, last))
        openings = self.knowledge.start.onward
        partials.update((openings[s], (score, (phrase,))) for s, (score, phrase) in found.items() if s in openings)
        awaited: dict[int, list[tuple[Prefix, _Partial]]] = {}
        for prefix, partial in partials.items():
            for symbol, longer in prefix.onward.items():
                awaited.setdefault(symbol, []).append((longer, partial))
        if found:
            self._found[first, last] = found
        if awaited:
            self._awaited[first, last] = awaited

    def _extend(self, first: int, last: int) -> dict[Prefix, _Partial]:
        """The best way to match each run of two or more constituents over the span."""
        partials: dict[Prefix, _Partial] = {}
        for middle in range(first + 1, last):
            awaited, found = self._awaited.get((first, middle)), self._found.get((middle, last))
            if not awaited or not found:
                continue
            for symbol in awaited.keys() & found.keys():
                weight, phrase = found[symbol]
                for prefix, (score, parts) in awaited[symbol]:
                    score += weight + DISTANCE * (phrase.position - parts[0].position)
                    if prefix.rules and prefix.rules[0].structure == "联合":
                        score += _likeness(parts[0], phrase)
                    if prefix not in partials or score > partials[prefix][0]:
                        partials[prefix] = (score, (*parts, phrase))
        return partials

    def _close(self, agenda: list[Scored], span: tuple[int, int]) -> dict[int, Scored]:
        """File each phrase under the patterns that it fits, and apply the rules of one constituent."""
        found: dict[int, Scored] = {}
        openings = self.knowledge.start.onward
        agenda.sort(key=lambda scored: scored[0])
        while agenda:
            weight, phrase = agenda.pop()
            if phrase.sign.name == CLAUSE:
                clauses, function = self._clauses.setdefault(span, {}), phrase.sign.value("功用")
                if function not in clauses or weight > clauses[function][0]:
                    clauses[function] = (weight, phrase)
            for symbol, cost in self._fitted(phrase.sign):
                score = weight + cost
                if symbol not in found or score > found[symbol][0]:
                    found[symbol] = (score, phrase)
                    for rule in openings[symbol].rules if symbol in openings else ():
                        agenda.append((score + rule.weight, self.compose(rule, (phrase,))))
        return found

    def _fitted(self, sign: Sign) -> list[tuple[int, float]]:
        """The patterns that a sign fits: those on its own node and, at a cost, those on the nodes above it."""
        if (fitted := self._symbols.get(sign)) is None:
            if sign.name:
                nodes = [(f"<{sign.name}>", 0.0)]
            else:
                nodes = [(f'"{sign.value("词")}"', 0.0), *((code, CLIMB * up) for up, code in enumerate(sign.lineage))]
            held = self.knowledge.held
            fitted = [(s, cost) for node, cost in nodes for s, pattern in held.get(node, ()) if pattern.admits(sign)]
            self._symbols[sign] = fitted
        return fitted

    def _divide(self, rule: Rule, place: int, first: int, last: int) -> Iterator[_Partial]:
        if place == len(rule.items) - 1:
            if final := self.filler(rule, place, first, last):
                yield final[0], (final[1],)
            return
        for middle in range(first + 1, min(last, first + LONGEST_PHRASE + 1)):
            if opening := self.filler(rule, place, first, middle):
                for score, rest in self._divide(rule, place + 1, middle, last):
                    yield opening[0] + score, (opening[1], *rest)

    def _build(self, rule: Rule, score: float, parts: tuple[Phrase, ...]) -> Scored | None:
        echoes = {part.word.text for item, part in zip(rule.items, parts, strict=True) if item.echo}
        if len(echoes) > 1:
            return None
        if rule.structure and (role := self.knowledge.tree[rule.structure].attributes.get("选择")) and len(parts) > 1:
            verb, noun = (parts[-1], parts[-2]) if role[0] == "主体" else (parts[0], parts[-1])
            wanted, given = verb.sign.attributes.get(role[0]), noun.sign.attributes.get("类型")
            if wanted and given:
                score += REJECTED if set(wanted).isdisjoint(given) else SELECTED
        return score + rule.weight, self.compose(rule, parts)


def gather(structure: str, parts: Sequence[Phrase]) -> Phrase:
    """Clauses or fragments under one node, which takes its head from the longest."""
    if len(parts) == 1:
        return parts[0]
    at = max(range(len(parts)), key=lambda at: parts[at].size)
    head, size = parts[at], sum(part.size for part in parts)
    start, end = min(part.start for part in parts), max(part.end for part in parts)
    return Phrase(start, end, head.sign, head.word, head.position, size, structure, None, tuple(parts), at)


def _likeness(left: Phrase, right: Phrase) -> float:
    left = left.parts[-1] if left.structure == "联合" else left
    kind = left.sign.value("类型")
    alike = (kind and kind == right.sign.value("类型")) or left.word.text[-1] == right.word.text[-1]
    return (ALIKE if alike else 0.0) + UNEVEN * abs(left.size - right.size)
