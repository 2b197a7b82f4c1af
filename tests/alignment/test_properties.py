import random
from contextlib import suppress
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.alignment.passages import CHAPTERS, LUNYU, aligned, quoted, words, written
from zhushu.alignment.pairs import sentence_pairs
from zhushu.text.errors import InputError
from zhushu.text.folding import fold

TEXT_WORDS = "天地玄黃宇宙洪荒日月盈昃辰宿列張寒來暑往秋收冬藏閏餘成歲律呂調陽"
NOTE_WORDS = "金生麗水玉出崑岡劍號巨闕珠夜光果珍李柰菜重芥薑海鹹河淡鱗潛羽翔"
SCRAPS = [
    *(piece for chapter in CHAPTERS for pair in chapter for piece in pair),
    *'（ ） ( ) 【 】 [疏] ○ 正義曰 者 至 云 注 “ ” " ， 。 也 子曰 學而 之 ① abcd 〇 不亦'.split(),  # noqa: SIM905
    "\n",
]
jumbles = st.lists(st.sampled_from(SCRAPS), min_size=1, max_size=30).map("".join)


@given(st.integers(), st.integers(1, 25), st.booleans())
def test_planted_quotations_are_found_exactly(seed, count, punctuated):
    chance = random.Random(seed)
    sentences = ["".join(chance.sample(TEXT_WORDS, chance.randint(6, 12))) + "。" for _ in range(count)]
    notes = ["".join(chance.choices(NOTE_WORDS, k=chance.randint(3, 30))) + "。" for _ in sentences]
    commentary = "".join(sentence + note for sentence, note in zip(sentences, notes, strict=True))
    found = quoted(commentary if punctuated else words(commentary), "\n".join(sentences))
    assert [text for text, _ in found] == [words(sentence) for sentence in sentences]


@settings(max_examples=200)
@given(st.just(LUNYU) | jumbles, jumbles)
def test_any_text_is_refused_or_gives_quotations_that_account_for_every_difference(classic, commentary):
    with suppress(InputError):
        classic, document, quotations = aligned(commentary, classic)
        assert all(one.end <= other.start for one, other in pairwise(quotations))
        for found in quotations:
            assert 0 <= found.start < found.end <= len(document.text)
            assert 0 <= found.confidence <= 1
            restored, done = "", found.start
            for variant in found.variants:
                restored += document.text[done : variant.start] + variant.classic_reading
                done = variant.end
            restored += document.text[done : found.end]
            source = classic.text[found.classic_start : found.classic_end]
            assert fold(words(restored.replace("〇", ""))) == fold(words(source.replace("〇", "")))
        pairs = sentence_pairs(classic, document, quotations)
        assert tuple(sentence for pair in pairs for sentence in pair.classic) == classic.sentences


@given(st.integers(10, 60), st.integers(1, 3), st.sampled_from(["，。：？！“”", ',.:?!""', "，。：？！「」"]))
def test_wraps_blank_lines_and_the_style_of_punctuation_change_nothing(width, line_ends, marks):
    commentary = written(*CHAPTERS)
    lines = commentary.translate(str.maketrans("，。：？！“”", marks)).split("\n")
    wrapped = ("\n".join(line[at : at + width] for at in range(0, len(line), width)) for line in lines)
    assert quoted(("\n" * line_ends).join(wrapped)) == quoted(commentary)
