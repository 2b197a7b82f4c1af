"""Finding every quotation of a classic in a commentary. docs/alignment.md describes the method."""

from zhushu.alignment.chain import best_chain
from zhushu.alignment.costs import OMISSION, Costs, learn_costs
from zhushu.alignment.guide import discounted, find_guide, find_seeds, merge_variants, runs_near
from zhushu.alignment.marks import set_apart, trusted, unwrapped
from zhushu.alignment.model import Quotation
from zhushu.alignment.quotations import to_quotations
from zhushu.alignment.runs import Runs, split
from zhushu.alignment.streams import read_classic, read_stream, without
from zhushu.alignment.stretches import read_chain
from zhushu.text.classic import Classic
from zhushu.text.document import Document
from zhushu.text.errors import InputError


def align(classic: Classic, commentary: Document) -> tuple[Quotation, ...]:
    """The commentary's quotations of the classic, in its own order."""
    theirs, whole = read_classic(classic), read_stream(commentary)
    own = without(whole, trusted(*set_apart(commentary, whole), theirs, whole))
    guide = find_guide(find_seeds(theirs, own), theirs)
    if not len(guide):
        raise InputError("This commentary does not quote the classic.")
    costs = learn_costs(guide, *merge_variants(guide, theirs, own))
    chain = _refine(runs_near(guide, costs.classic, costs.commentary, 2), costs)
    stretches = sorted(read_chain(chain, costs), key=lambda stretch: stretch.place)
    kept = []
    for s in stretches:
        if not kept or kept[-1].place_end <= s.place:
            kept.append(s)
    return to_quotations(kept, [1.0] * len(kept), (theirs, own), (unwrapped(classic.document), unwrapped(commentary)))


def _refine(runs: Runs, costs: Costs) -> Runs:
    pieces, wholes = split(runs, costs.classic, costs.commentary)
    entries = costs.at_edge(pieces.source, pieces.place, -1)[0]
    exits = costs.at_edge(pieces.source_end, pieces.place_end, 1)[0]
    links = costs.link(pieces, entries, exits)
    gains = discounted(pieces, runs.length[wholes])
    return pieces[best_chain(pieces, gains, entries + OMISSION + 1, exits, links)]
