"""Divides a verb phrase, from the top down, into its verb and its objects or pivot."""

from collections.abc import Iterator
from dataclasses import dataclass

from zhushu.grammar.modern.chart import FRAGMENT, LONGEST_PHRASE, Chart, Phrase, Scored

TYPES = {"双宾": "double-object", "兼语": "pivot", "述宾": "single-object"}
DIRECTIONS = {"给予": "giving", "获取": "taking"}

# What a clause that opens with a verb gains by being read as that verb's phrase. More would turn 研究表明… into a
# verb and its object; less would leave 还他三本书 to the adverb 还.
VERB_FIRST = 1.2

Span = tuple[int, int]


@dataclass(frozen=True)
class Construction:
    type: str
    verb: Span
    """With a following 了 or 给."""
    first: Span
    """The indirect object, the pivot, or the only object."""
    second: Span | None
    """The direct object, or what the pivot does."""
    direction: str | None
    """Of a double-object phrase: giving (away from the subject), taking (towards it) or unclear."""


def parse_clause(chart: Chart) -> Phrase:
    """The clause as a verb and what it governs, if it can be that, or else as the chart has it from the bottom up."""
    length = len(chart.words)
    score, clause = chart.cover(0, length)
    wanted = {kind for sign in chart.words[0].readings for kind in sign.attributes.get("客体", ())}
    if clause.sign.has("属概念") and clause.sign.value("类型") not in wanted:
        return clause
    # Serial verbs already open with a verb, and one object would only swallow the second.
    divisions = (found for found in _divisions(chart, length) if clause.structure != "连谓" or found[1].parts[2:])
    best = max(divisions, key=lambda scored: scored[0], default=None)
    return best[1] if best and best[0] + VERB_FIRST > score else clause


def _divisions(chart: Chart, length: int) -> Iterator[Scored]:
    if not any(sign.major == "v" for sign in chart.words[0].readings):
        return
    for rule in chart.knowledge.phrase_rules:
        if rule.structure not in TYPES:
            continue
        yield from chart.divisions(rule, 0, length)
        if len(rule.items) != 3 or "余部" not in rule.attributes:
            continue
        # Whatever follows the verb and its first object is the second part, even if no rule covers it.
        for verb_end in range(1, min(length, LONGEST_PHRASE)):
            if not (verb := chart.filler(rule, 0, 0, verb_end)):
                continue
            for first_end in range(verb_end + 1, min(length, LONGEST_PHRASE)):
                first = chart.filler(rule, 1, verb_end, first_end)
                if first and chart.words[first_end].sign.value("实义") != "否":
                    score, rest = chart.cover(first_end, length)
                    yield verb[0] + first[0] + score + FRAGMENT / 2, chart.compose(rule, (verb[1], first[1], rest))


def find_constructions(clause: Phrase) -> Iterator[Construction]:
    """The constructions of the clause's main verbs. A copula governs no object."""
    if clause.structure in TYPES:
        verb, first, *second = clause.parts
        if "vx" not in verb.sign.lineage:
            direction = _direction(verb) if clause.structure == "双宾" else None
            rest = (second[0].start, second[-1].end) if second else None
            yield Construction(
                TYPES[clause.structure], (verb.start, verb.end), (first.start, first.end), rest, direction
            )
    elif clause.structure in ("连谓", "联合", "复句", "片段"):
        for part in clause.parts:
            yield from find_constructions(part)
    elif clause.structure in ("主谓", "状中", "附加", "述补"):
        yield from find_constructions(clause.parts[clause.head])


def _direction(verb: Phrase) -> str:
    """给 after the verb settles the direction: 借他 goes either way, 借给他 one way only."""
    if any(part.word.text == "给" or (part.parts and _direction(part) == "giving") for part in verb.parts):
        return "giving"
    return DIRECTIONS.get(verb.sign.value("方向"), "unclear")
