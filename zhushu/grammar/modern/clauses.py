"""Divides a sentence's words into the clauses that are parsed one by one."""

from collections.abc import Sequence

from zhushu.grammar.modern.words import Word

_OPENING = "（(【〔["


def split_clauses(words: Sequence[Word]) -> tuple[list[list[Word]], list[list[Word]]]:
    """The clauses of the sentence, and those in brackets. Quotation marks are left out."""
    main: list[list[Word]] = [[]]
    asides: list[list[Word]] = [[]]
    depth = 0
    closings = sum("wb" in word.sign.lineage and word.text not in _OPENING for word in words)
    for word in words:
        clauses = asides if depth else main
        if "wb" in word.sign.lineage:
            if word.text not in _OPENING:
                depth, closings = max(0, depth - 1), closings - 1
            elif closings > depth:
                depth += 1
            asides.append([])
        elif "wc" in word.sign.lineage:
            clauses.append([])
        elif "wq" not in word.sign.lineage:
            clauses[-1].append(word)
    return [clause for clause in main if clause], [clause for clause in asides if clause]
