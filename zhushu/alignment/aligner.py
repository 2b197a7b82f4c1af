"""Finding every quotation of a classic in a commentary. docs/alignment.md describes the method."""

from zhushu.alignment.affinity import LEAST_AFFINITY, another_book, survey
from zhushu.alignment.confidence import confidences, lemma_confidences
from zhushu.alignment.costs import learn_costs
from zhushu.alignment.guide import merge_variants
from zhushu.alignment.marks import unwrapped
from zhushu.alignment.model import Quotation
from zhushu.alignment.quotations import to_quotations
from zhushu.alignment.recovery import with_leftovers, with_strays, with_transpositions
from zhushu.alignment.refinement import refine
from zhushu.alignment.standing import without_citations
from zhushu.alignment.stretches import read_chain
from zhushu.text.classic import Classic
from zhushu.text.document import Document


def align(classic: Classic, commentary: Document) -> tuple[Quotation, ...]:
    """The commentary's quotations of the classic, in its own order. Raises InputError if it is on another book."""
    found = survey(classic, commentary)
    if found.affinity < LEAST_AFFINITY:
        raise another_book(classic, commentary)
    if found.guide is None or found.citing is None:
        stretches = found.lemmas
        sureness = lemma_confidences(stretches, found.classic)
    else:
        merged = merge_variants(found.guide, found.classic, found.commentary)
        costs = learn_costs(found.guide, *merged, found.citing)
        stretches = without_citations(read_chain(refine(found.guide, costs), costs), costs)
        for recover in (with_transpositions, with_leftovers, with_strays):
            stretches = recover(stretches, costs)
        sureness = confidences(stretches, costs)
    if not stretches:
        raise another_book(classic, commentary)
    texts = unwrapped(classic.document), unwrapped(commentary)
    return to_quotations(stretches, sureness, (found.classic, found.commentary), texts)
