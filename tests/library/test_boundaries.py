from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from tests.web.desk.books import CLASSIC, NOTES
from zhushu.analysis import analyze, annotate
from zhushu.library import boundaries
from zhushu.library.models import Change, Correction
from zhushu.library.replaying import Standing
from zhushu.library.texts import Texts

STEP = st.integers(-25, 25)


def test_any_moves_leave_quotations_in_order_that_can_be_annotated():
    found = analyze(CLASSIC, NOTES)
    texts = Texts(found.classic, found.commentary)
    place = texts.in_commentary.place

    @given(st.lists(st.tuples(st.integers(0, 9), STEP, STEP), max_size=4))
    def check(steps):
        moves, moved = {}, boundaries.apply_moves(found.quotations, [], texts)
        for number, (index, to_start, to_end) in enumerate(steps, 1):
            old = moved.quotations[index % len(moved.quotations)]
            new = boundaries.resize(old, place(old.start) + to_start, place(old.end) + to_end, texts)
            if new is None:
                continue
            known = [move.correction for move, key in moved.keys if key == str(old.start)]
            correction = known[0] if known else Correction(pk=number, origin=boundaries.state_of(old, texts))
            moves.pop(correction.pk, None)
            moves[correction.pk] = Standing(correction, [Change(action="edit", state=boundaries.state_of(new, texts))])
            moved = boundaries.apply_moves(found.quotations, list(moves.values()), texts)
            assert (new.start, new.end) in [(each.start, each.end) for each in moved.quotations]
        assert all(one.end <= other.start for one, other in pairwise(moved.quotations))
        for each in moved.quotations:
            assert any(p.start <= each.classic_start < each.classic_end <= p.end for p in found.classic.passages)
        for note in annotate(found.classic, found.commentary, moved.quotations).notes:
            assert not any(each.start < note.end and note.start < each.end for each in moved.quotations)

    check()
