"""Whether a book is a commentary on a classic or only cites it, judged from a quick survey of the two."""

from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise

import numpy as np

from zhushu.alignment.citing import Citing, read_citing
from zhushu.alignment.guide import find_guide
from zhushu.alignment.heads import FEWEST_HEADS, line_heads, reading_heads
from zhushu.alignment.lemmas import STRIDE, find_lemmas, place_lemmas
from zhushu.alignment.marks import doubted, set_apart, trusted
from zhushu.alignment.runs import Runs
from zhushu.alignment.standing import group
from zhushu.alignment.streams import Stream, read_classic, read_stream, without
from zhushu.alignment.stretches import Stretch
from zhushu.text.classic import Classic
from zhushu.text.document import Document
from zhushu.text.errors import InputError, Wording

# Quotations make up at least one part in this many of all but the wordiest commentary.
WORDIEST = 10
# The least affinity of a commentary. Lower admits books that cite the classic often; higher refuses an essay on a line.
LEAST_AFFINITY = 0.1
# A lone stretch in running text counts for this share of its length, if it is longer than chance would give.
LONE_SHARE, LONE_LENGTH = 0.1, 6
# A quotation this near the start opens the book, after its title.
LONGEST_TITLE = 12
# A citation may go on for this many further stretches before they count as quotations.
LONGEST_CITATION = 2
# A text with this share of quotation, drawn from a stretch this many times as long, is the classic and not the
# commentary. Lower values refuse an anthology with few notes.
ALL_QUOTATION, SCATTERED = 0.85, 1.5


@dataclass(frozen=True, slots=True)
class Survey:
    """Both texts as streams, the commentary without its marked notes, and either a guide or the placed lemmas."""

    classic: Stream
    commentary: Stream
    affinity: float
    guide: Runs | None = None
    citing: Citing | None = None
    lemmas: list[Stretch] = field(default_factory=list)


def survey(classic: Classic, commentary: Document) -> Survey:
    theirs, whole = read_classic(classic), read_stream(commentary)
    if not len(theirs) or not len(whole):
        return Survey(theirs, whole, 0.0)
    certain, typed = set_apart(commentary, whole)
    own = without(whole, trusted(certain, typed, theirs, whole))
    citing = read_citing(own, doubted(commentary, own))
    guide = find_guide(theirs, own, citing)
    unbracketed = without(whole, reduce(np.logical_or, typed, certain))
    quoted = own.offsets[guide.cells()[1]]
    # A whole text with readings inside its lines, or with 子曰 at every head, has short stretches too. But there the
    # guide finds more than the lemmas do.
    lists = [(unbracketed, int(np.isin(quoted, unbracketed.offsets).sum()))]
    lists.append((line_heads(whole), len(quoted)))
    if 2 * len(unbracketed) > len(whole):
        lists.append((reading_heads(whole, theirs), len(quoted)))
    for bare, in_runs in lists:
        if (lemmas := find_lemmas(bare)) and lemmas.length.sum() > in_runs:
            placed = place_lemmas(lemmas, theirs, bare)
            if sum(lemma.matched for lemma in placed) > in_runs:
                return Survey(theirs, bare, _lemma_affinity(placed, lemmas, theirs), lemmas=placed)
    return Survey(theirs, own, min(1.0, _evidence(guide, own) / min(len(theirs), len(whole) / WORDIEST)), guide, citing)


def _evidence(guide: Runs, commentary: Stream) -> float:
    """The characters of the guide that stand as a commentary's quotations do, and not as citations."""
    rows = zip(*(column.tolist() for column in guide.columns()), strict=True)
    stretches = [Stretch(source, place, source + length, place + length, length) for source, place, length in rows]
    evidence = 0.0
    since_citation = LONGEST_CITATION
    for found in group(stretches, commentary):
        opens = found.leads or found.stretches[0].place <= LONGEST_TITLE
        if found.introduced:
            # A subcommentary printed alone introduces every line, but goes through them without a gap.
            evidence += found.matched * (found.joins == 2)
            since_citation = 0
        elif opens or (found.joins and since_citation >= LONGEST_CITATION):
            evidence += found.matched if found.joins or found.matched >= min(LONE_LENGTH, len(commentary) // 8) else 0
        elif found.joins:
            since_citation += 1
        elif found.matched >= LONE_LENGTH:
            evidence += LONE_SHARE * found.matched
    return evidence


def _lemma_affinity(placed: list[Stretch], lemmas: Runs, classic: Stream) -> float:
    """By the words that fall close after the last; in another book, those that match at all lie far apart."""
    text = classic.text()
    close = {
        text[lemma.source : lemma.source_end]
        for last, lemma in pairwise(placed)
        if lemma.matched > 1 and 0 <= lemma.source - last.source_end <= 4 * STRIDE
    }
    words = {text[lemma.source : lemma.source_end] for lemma in placed}
    # One close word proves nothing, but a short list proves itself if most of its words are found.
    proof = len(words) if len(lemmas) / 2 < len(words) <= FEWEST_HEADS else len(close) * (len(close) > 1)
    return min(1.0, proof / max(1, min(len(lemmas), len(classic) / STRIDE)))


def affinity(classic: Classic, commentary: Document) -> float:
    """How plainly the commentary is on this classic, from 0 to 1. Under LEAST_AFFINITY it is on some other book."""
    return survey(classic, commentary).affinity


def check_belongs(classic: Classic, commentary: Document) -> None:
    """Raise InputError if the commentary is on some other book, or is no commentary at all."""
    if commentary.text == classic.text:
        raise InputError("This is the text of the classic itself, not a commentary on it.")
    found = survey(classic, commentary)
    if found.affinity < LEAST_AFFINITY:
        raise another_book(classic, commentary)
    if found.guide is not None and _is_swapped(found.guide, commentary):
        raise InputError(
            "The text given as the commentary has hardly any notes, and the one given as the classic has much else "
            "between its words. Give the classic first, and then the commentary."
        )


def _is_swapped(guide: Runs, commentary: Document) -> bool:
    matched = int(guide.length.sum())
    spread = int(guide.source_end.max() - guide.source.min())
    return spread > SCATTERED * matched and matched > ALL_QUOTATION * len(read_stream(commentary))


def another_book(classic: Classic, commentary: Document) -> InputError:
    return InputError(
        "{commentary} does not seem to be a commentary on {classic}: it does not quote that book, or only cites it "
        "here and there. Check that you gave the right classic, and gave the classic first.",
        commentary=commentary.title or Wording("This text"),
        classic=classic.document.title or Wording("this classic"),
    )
