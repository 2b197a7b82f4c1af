"""Derive a clause strictly from left to right, keeping the best paths in parallel."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from zhushu.grammar.classical.lookup import Candidate
from zhushu.grammar.classical.ranking import EVIDENCE, Array
from zhushu.grammar.classical.rules import Features, Node, Rule, apply, first_match, opening_package, rules_for

# Scores are log probabilities.
BEAM = 24  # paths kept after each word; wider ranks slightly better and is slower in proportion
BEAM_MARGIN = 8.0  # paths this far behind the best are dropped
WEAKEST_LINK = -7.0  # weaker links are not tried; lower gives fewer partial analyses and is slower
# Garbled text makes every reading about as likely as any other. These two bound its cost, and seldom bind on real text.
MOST_LINKS = 16  # tried for a word
MOST_CONTINUATIONS = 150  # weighed for a word
UNFINISHED_COST = 2.0  # of a sentence's ending in a bare noun phrase; higher makes more headings into statements
FRAGMENT_COST = 6.0  # of each piece left unplaced; higher prefers a doubtful whole analysis to a sure partial one


class Application(NamedTuple):
    rule: Rule
    ss: Node | None
    nw: Node | None


class Path(NamedTuple):
    score: float
    frontier: tuple[Node, ...]  # the words of the sentence start that a later word can still reach
    package: Features
    applied: Application | None = None
    before: "Path | None" = None

    def applications(self) -> list[Application]:
        path: Path | None = self
        found = []
        while path and path.applied:
            found.append(path.applied)
            path = path.before
        return found[::-1]


Links = dict[tuple[int, int], list[tuple[str, float]]]


def _wait(path: Path, nw: Node) -> Iterator[Path]:
    for rule in rules_for("wait"):
        if rule.name in path.package and rule.nw.matches(nw):
            ss = next((node for node in reversed(path.frontier) if rule.ss.matches(node)), None)
            if ss or not rule.ss.classes:
                yield Path(path.score, (*path.frontier, nw), rule.package, Application(rule, ss, nw), path)
                return


def _continue(path: Path, nw: Node, links: Links) -> Iterator[Path]:
    """Give the ways of adding a word. It may take several waiting words before it joins one, or itself waits."""
    yield from _wait(path, nw)
    in_hand = [(path, nw)]
    while in_hand:
        taken: dict[Features, tuple[Path, Node]] = {}  # of the ways to one state, only the best goes on
        for before, word in in_hand:
            for depth in reversed(range(len(before.frontier))):
                ss = before.frontier[depth]
                rest = before.frontier[:depth]
                for evidence, score in links.get((word.at, ss.at), ()):
                    if rule := first_match("join", evidence, ss, word, before.package):
                        frontier = rest + apply(rule, ss, word)
                        yield Path(before.score + score, frontier, rule.package, Application(rule, ss, word), before)
                if not ss.waiting:
                    continue
                for evidence, score in links.get((ss.at, word.at), ()):
                    if rule := first_match("take", evidence, ss, word, before.package):
                        head = apply(rule, ss, word)[1]
                        after = Path(before.score + score, rest, rule.package, Application(rule, ss, word), before)
                        if head.features not in taken or taken[head.features][0].score < after.score:
                            taken[head.features] = after, head
                break
        in_hand = list(taken.values())
        for after, head in in_hand:
            yield after._replace(frontier=(*after.frontier, head))


def derive(words: Sequence[Candidate], scores: Array, first: int, *, closing: bool = True) -> Path:
    """Give the best path through a clause whose first word is the sentence's word number `first`.

    A `closing` clause is the last before a full stop.
    """
    links: Links = {}
    weakest = np.sort(scores.reshape(len(words), -1))[:, -MOST_LINKS - 1].clip(WEAKEST_LINK)
    for dependent, head, kind in np.argwhere(scores > weakest[:, None, None]).tolist():
        link = EVIDENCE[kind], float(scores[dependent, head, kind])
        links.setdefault((first + dependent, first + head), []).append(link)
    chances = np.exp(scores)
    as_root = chances[:, :, 0].diagonal() + 1e-9
    # A waiting word is scored by its chance of a head yet to come, so that paths which put off a cost do not lead.
    to_come = np.cumsum(chances[:, ::-1, 1:].sum(axis=2), axis=1)[:, ::-1]
    prospects = np.log(np.column_stack([to_come[:, 1:], np.zeros(len(words))]) + as_root[:, None]).T.tolist()

    beam = [(0.0, Path(0.0, (), opening_package()))]
    for at, word in enumerate(words):
        best: dict[tuple[tuple[Node, ...], Features], tuple[float, Path]] = {}
        floor, weighed = -float("inf"), 0
        # No step raises a path's rank, so a pairing that begins below the floor need not be tried.
        pairings = [(rank + cost, before, entry, cost) for rank, before in beam for entry, cost in word.entries]
        for ceiling, before, word_class, cost in sorted(pairings, key=lambda pairing: -pairing[0]):
            if ceiling < floor or weighed >= MOST_CONTINUATIONS:
                break
            nw = Node(first + at, word.folded, word_class, frozenset(word_class.cat))
            for path in _continue(before._replace(score=before.score + cost), nw, links):
                weighed += 1
                waiting = [node for node in path.frontier if node.waiting]
                rank = path.score + sum(prospects[at][node.at - first] for node in waiting)
                if at == len(words) - 1:
                    rank -= FRAGMENT_COST * (len(waiting) - 1 + ("F" in waiting[0].word_class.groups))
                    rank -= UNFINISHED_COST * (closing and not first_match("end", "", waiting[0], waiting[0]))
                key = path.frontier, path.package
                if rank >= floor and (key not in best or best[key][0] < rank):
                    best[key] = rank, path
                    floor = max(floor, rank - (BEAM_MARGIN if at < len(words) - 1 else 0))
            if len(best) >= BEAM:
                floor = max(floor, sorted(rank for rank, _ in best.values())[-BEAM])
        beam = sorted((pair for pair in best.values() if pair[0] >= floor), key=lambda pair: -pair[0])[:BEAM]
    return beam[0][1]
