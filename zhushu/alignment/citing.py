"""The words with which a note cites or repeats the classic, and which hardly ever stand beside a quotation."""

from typing import NamedTuple

import numpy as np

from zhushu.alignment.runs import Runs
from zhushu.alignment.streams import ASIDE, CIRCLE, PARAGRAPH, STOP, Mask, Stream

# In the catalog, each is many times commoner beside a note's use of the classic than beside a quotation.
_INTRODUCING = "云 曰 言 以 則 而 謂 於 為 如 其 不 若 能 稱 引 孔 所 即 疏"
_POINTING = "上文 下文 上經 下經 上句 下句"
_CONTINUING = "則 而 之 是 故 謂 然 又 蓋"
# These follow a repetition even across its own full stop. A count of verses follows a poem's title.
_CLOSING = "者 至 正義曰 釋曰 云云 二章 三章 四章 五章 六章 七章 八章"


class Citing(NamedTuple):
    """For each place of a commentary, the signs that words of the classic there are part of a note."""

    introduced: Mask  # words that begin here follow 云, 故, 下文 or the like
    continued: Mask  # words that end here go on with 者, 則, 是也 or the like
    doubtful: Mask  # the edition's labels give this character to a note

    def around(self, runs: Runs, classic: Stream) -> tuple[Mask, Mask]:
        """Which runs are introduced, and which continued. An edge inside a clause may be a variant's, or chance."""
        passages = np.flatnonzero(classic.breaks & PARAGRAPH)
        # A run into the next passage may have begun in the last words of a note.
        single = np.searchsorted(passages, runs.source, "right") == np.searchsorted(passages, runs.source_end)
        return (
            self.introduced[runs.place] & (classic.breaks[runs.source] > 0) & single,
            self.continued[runs.place_end] & (classic.breaks[runs.source_end] > 0),
        )


def read_citing(commentary: Stream, doubtful: Mask) -> Citing:
    unmarked = commentary.breaks & (ASIDE | PARAGRAPH) == 0
    running = commentary.breaks & (ASIDE | PARAGRAPH | STOP | CIRCLE) == 0
    introduced = np.roll(commentary.where(_INTRODUCING), 1) | np.roll(commentary.where(_POINTING), 2)
    continued = (unmarked & commentary.where(_CLOSING)) | (running & commentary.where(_CONTINUING))
    return Citing(running & introduced, continued, doubtful)
