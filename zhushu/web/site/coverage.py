"""How much of each chapter of its classic a commentary quotes, counted in characters without punctuation."""

from collections import Counter
from typing import NamedTuple

from zhushu.lexicon.books import Book
from zhushu.library.models import Passage, Quotation
from zhushu.text.characters import HAN
from zhushu.web.site.state import LibraryState, kept


class Coverage(NamedTuple):
    share: float
    start: int | None  # where the commentary takes the chapter up


@kept(most=64)
def coverage_by_chapter(state: LibraryState, commentary: Book) -> dict[int, Coverage]:
    """By chapter id."""
    quotations = Quotation.objects.filter(edition_id=commentary.id).order_by("start")
    quoted: set[int] = set()
    starts: dict[int, int] = {}
    for pk, at, start, end in quotations.values_list("passage__chapter_id", "start", "classic_start", "classic_end"):
        quoted.update(range(start, end))
        starts.setdefault(pk, at)
    lengths, covered = Counter[int](), Counter[int]()
    passages = Passage.objects.filter(edition__commentaries=commentary.id)
    for pk, start, text in passages.values_list("chapter_id", "start", "text"):
        offsets = [start + match.start() for match in HAN.finditer(text)]
        lengths[pk] += len(offsets)
        covered[pk] += len(quoted.intersection(offsets))
    return {pk: Coverage(covered[pk] / max(length, 1), starts.get(pk)) for pk, length in lengths.items()}
