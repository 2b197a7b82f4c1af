from tests.alignment.passages import aligned, words
from zhushu.alignment.pairs import coverage, omitted_sentences, sentence_pairs

CLASSIC = (
    "學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？君子務本。本立而道生。巧言令色，鮮矣仁！溫故而知新，可以為師矣。"
)
COMMENTARY = (
    "學而時習之，不亦說乎？說，喜也。有朋自遠方來，朋，同類也。不亦樂乎？樂，音洛。"
    "君子務本，本立而道生。本，根也。溫故而知新，可以為師矣。溫，尋也。"
)


def test_sentences_pair_as_the_two_texts_stop_them():
    classic, document, quotations = aligned(COMMENTARY, CLASSIC)
    pairs = sentence_pairs(classic, document, quotations)
    assert [pair.kind for pair in pairs] == ["1:1", "1:2", "2:1", "1:0", "1:1"]
    assert [document.text[start:end] for start, end in pairs[1].commentary] == ["有朋自遠方來，", "不亦樂乎？"]


def test_an_added_word_does_not_shift_the_sentences_after_it():
    commentary = "學而時習之，不亦說乎哉？有朋自遠方來，不亦樂乎？君子務本。本，根也。"
    assert [pair.kind for pair in sentence_pairs(*aligned(commentary, CLASSIC))][:3] == ["1:1"] * 3


def test_an_omitted_sentence_is_listed_and_lowers_the_coverage():
    classic, _, quotations = aligned(COMMENTARY, CLASSIC)
    assert [classic.text[start:end] for start, end in omitted_sentences(classic, quotations)] == ["巧言令色，鮮矣仁！"]
    assert coverage(classic, quotations) == (len(words(CLASSIC)) - 7) / len(words(CLASSIC))
    assert coverage(classic, ()) == 0
