"""A commentary's text beside its classic's, for making corrections and for finding them again."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from zhushu.alignment.model import Quotation, Variant
from zhushu.library.anchors import Anchor, Locator
from zhushu.library.documents import load_classic, load_document
from zhushu.library.models import Edition
from zhushu.library.snapshot import snapshot
from zhushu.text.classic import Classic
from zhushu.text.document import Document, Span

State = dict[str, Any]

# Loading the longest book takes longer than a correction, and keeping it takes about 20 MB.
_KEPT_BOOKS = 3


class StaleError(Exception):
    """What the editor was looking at has since been corrected by another, or analysed anew."""


@dataclass(frozen=True)
class Texts:
    classic: Classic
    commentary: Document

    @cached_property
    def in_classic(self) -> Locator:
        return Locator(self.classic.text)

    @cached_property
    def in_commentary(self) -> Locator:
        return Locator(self.commentary.text)

    def anchors(self, span: Span, classic_span: Span) -> State:
        return {"words": self.in_commentary.anchor(*span), "classic_words": self.in_classic.anchor(*classic_span)}

    def find(self, state: State) -> tuple[Span, Span] | None:
        """The spans of a gloss or a quotation in the commentary and in the classic, if both are still there."""
        span = self.in_commentary.find(Anchor(*state["words"]))
        classic_span = self.in_classic.find(Anchor(*state["classic_words"]))
        return (span, classic_span) if span and classic_span else None


def texts_of(edition: Edition) -> Texts:
    """Those that the rows of this revision count in. Raises `StaleError` if there is a newer one."""
    return _load(edition, edition.revision, edition.analysed_at)


def load_quotations(edition: Edition, **filters: int) -> list[Quotation]:
    ordered = edition.quotations.filter(**filters).order_by("start")
    rows = ordered.values_list("start", "end", "classic_start", "classic_end", "confidence", "variants")
    return [Quotation(*row[:5], tuple(Variant(**variant) for variant in row[-1])) for row in rows]


@lru_cache(maxsize=_KEPT_BOOKS)
def _load(edition: Edition, revision: int, analysed_at: object) -> Texts:
    assert edition.base is not None
    with snapshot():
        if not Edition.objects.filter(pk=edition.pk, revision=revision).exists():
            raise StaleError
        return Texts(load_classic(edition.base), load_document(edition))
