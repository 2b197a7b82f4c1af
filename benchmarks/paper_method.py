"""The method of 马创新, 陈小荷 and 曲维光, 注疏文献中的注释语句自动分析, as printed: a baseline.

Chapter by chapter, sentences are paired in eight kinds of bead by the cosine of their character counts. The
commentary's other sentences are notes, and are matched against the regular expressions of the paper's table 3.
The paper has chapters paired beforehand; here the commentary is cut where it prints the classic's chapter titles.
"""

import re
from collections import Counter
from itertools import pairwise
from math import sqrt

from zhushu.text.characters import HAN
from zhushu.text.classic import Classic
from zhushu.text.document import Span

Record = dict[str, int | str]

BEADS = ((1, 1), (1, 0), (0, 1), (2, 1), (1, 2), (2, 2), (1, 3), (3, 1))
TABLE_3 = [
    re.compile(pattern)
    for pattern in (
        "(.+)，[名字姓].+",
        "(.+)，.{1,5}名也?",
        "(.+)，.+之",
        "(.+)，为.+",
        "(.+)，.+(貌|之状|的样子|意也)",
        "(.+)，(身也|自称之词)",
        "(.+)，指.+(之辞|辞也)",
        "(.+)，.+(辞也|辞|语助也|语助)",
        "(.+)，发声也",
        "(.+)，.+(嗟叹辞也|叹辞)",
        "(.+)，.+之声",
        "(.+)，.+(声也|声)",
        "(.+)者，.+也",
        "(.+)者，.+",
        "(.+)，.+也",
        "(.+)，谓.+",
    )
]
_SENTENCE = re.compile(r"[^。？！\s”’][^。？！\n]*[。？！]?[”’]*")


def analyze(classic: Classic, commentary: str) -> dict[str, list[Record]]:
    """Quotations and glosses, as `zhushu analyze` prints them."""
    starts = []
    for chapter in classic.chapters:
        title = re.compile(rf"{chapter.title}\s*$", re.MULTILINE).search(commentary, starts[-1] if starts else 0)
        starts.append(title.end() if title else starts[-1] if starts else 0)
    quotations: list[Record] = []
    glosses: list[Record] = []
    for chapter, (start, end) in zip(classic.chapters, pairwise([*starts, len(commentary)]), strict=True):
        theirs = [sentence for sentence in classic.sentences if chapter.start <= sentence.start < chapter.end]
        own = [Span(*sentence.span()) for sentence in _SENTENCE.finditer(commentary, start, end)]
        block, in_note = "", False
        for sources, sentences in _beads(classic.text, theirs, commentary, own):
            if sources and sentences:
                span = {"start": sentences[0].start, "end": sentences[-1].end}
                quotations.append(span | {"classic_start": sources[0].start, "classic_end": sources[-1].end})
                block, in_note = ("" if in_note else block) + commentary[sentences[0].start : sentences[-1].end], False
            elif sentences:
                in_note = True
                glosses += _glosses(commentary, sentences[0], block)
    return {"quotations": quotations, "glosses": glosses}


def _vectors(text: str, sentences: list[Span]) -> dict[tuple[int, int], tuple[Counter[str], float]]:
    """For each end and number of sentences, their character counts and the length of that vector."""
    vectors = {}
    for end in range(1, len(sentences) + 1):
        for count in range(1, min(3, end) + 1):
            counts = Counter(HAN.findall(text, sentences[end - count].start, sentences[end - 1].end))
            vectors[end, count] = counts, sqrt(sum(times * times for times in counts.values())) or 1
    return vectors


def _beads(classic: str, theirs: list[Span], commentary: str, own: list[Span]) -> list[tuple[list[Span], list[Span]]]:
    """The paper's formulae 3 and 4."""
    left, right = _vectors(classic, theirs), _vectors(commentary, own)
    best = {(0, 0): (0.0, (0, 0))}
    for i in range(len(theirs) + 1):
        for j in range(not i, len(own) + 1):
            choices = []
            for m, n in BEADS:
                if m <= i and n <= j:
                    score = best[i - m, j - n][0]
                    if m and n:
                        (one, one_length), (other, other_length) = left[i, m], right[j, n]
                        score += sum(one[word] * other[word] for word in one.keys() & other) / one_length / other_length
                    choices.append((score, (m, n)))
            best[i, j] = max(
                choices, key=lambda choice: (round(choice[0], 9), not choice[1][0])
            )  # of two copies, the first
    beads = []
    i, j = len(theirs), len(own)
    while i or j:
        m, n = best[i, j][1]
        beads.append((theirs[i - m : i], own[j - n : j]))
        i, j = i - m, j - n
    return beads[::-1]


def _glosses(commentary: str, sentence: Span, quoted: str) -> list[Record]:
    """A note's sentence is a gloss if a pattern fits it and the pattern's first group stands in the quotation."""
    statement = commentary[sentence.start : sentence.end].rstrip("。？！”’")
    for pattern in TABLE_3:
        if (found := pattern.fullmatch(statement)) and found[1] in quoted:
            kind = "sound" if re.search("[平上去入]声$", statement) else "meaning"
            return [
                {"headword": found[1], "kind": kind, "start": sentence.start, "end": sentence.start + len(statement)}
            ]
    return []
