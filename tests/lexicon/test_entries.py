from dataclasses import replace

import pytest

from zhushu.lexicon.attribution import Attribution
from zhushu.lexicon.books import Book, public_books
from zhushu.lexicon.entries import cite, look_up
from zhushu.lexicon.selection import Selection
from zhushu.library.models import Gloss
from zhushu.library.rows import sense_key_of
from zhushu.text.folding import to_simplified


def entries(term, **choices):
    books = public_books()
    found = look_up(Selection(terms=(term,), **choices), books)
    cite([attestation for entry in found for attestation in entry.attestations], books)
    return found


def voices(sense):
    return [(a.commentator, a.number, [c.book.title for c in a.citations]) for a in sense.attestations]


def test_glosses_that_say_the_same_are_one_sense_with_the_oldest_first(comment):
    comment("丙注", "鮮，猶少也。", author="丙", year=1200)
    comment("丁注", "鮮，少也。本，根也。", author="丁")
    comment("甲注", "鮮，少也。", author="甲", year=200)
    comment("乙注", "鮮者，少也。", "鮮，善也。", author="乙", year=600)
    [entry] = entries("鮮")
    assert [(s.definition, [c.name for c in s.commentators]) for s in entry.senses] == [
        ("少", ["甲", "乙", "丙", "丁"]),
        ("善", ["乙"]),
    ]


@pytest.mark.parametrize(("typed", "senses"), [("猶少也", 1), ("少也。", 1), ("猶也", 2), ("也", 2), ("少見", 2)])
def test_a_definition_that_an_editor_typed_with_its_formula_joins_its_sense(comment, typed, senses):
    comment("甲注", "鮮，少也。")
    comment("乙注", "鮮，寡也。").glosses.update(definition=typed, sense_key=sense_key_of(typed))
    assert len(entries("鮮")[0].senses) == senses


def test_a_modern_gloss_groups_by_its_core_and_keeps_its_wording(comment):
    comment("甲注", "鮮，少也。", year=200)
    modern = comment("譯注", "鮮，寡也。", year=1958)
    modern.glosses.update(definition="这里是少的意思", core="少", sense_key=sense_key_of("少"))
    [sense] = entries("鮮")[0].senses
    assert sense.definition == "少"
    assert [a.citations[0].gloss.definition for a in sense.attestations] == ["少", "这里是少的意思"]


def test_two_editions_of_a_work_count_once_and_the_sense_is_in_traditional_characters(comment):
    comment("論語集注", "鮮，難得也。", script=to_simplified, label="a", author="朱熹", year=1177)
    comment("論語集注", "鮮，難得也。", label="b", author="朱熹", year=1177)
    [entry] = entries("鲜")
    assert (entry.headword, entry.forms) == ("鮮", ["鲜"])
    [sense] = entry.senses
    [attestation] = sense.attestations
    assert sense.definition == "難得"
    assert [citation.gloss.statement[:5] for citation in attestation.citations] == ["鲜，难得也", "鮮，難得也"]


def test_a_reprinted_note_stays_its_authors_and_the_subcommentary_is_its_own(comment):
    comment("論語注疏", "鮮，少也。", after="[疏]正義曰：鮮，少也。", author="邢昺", year=999)
    comment("論語集解", "鮮，少也。", author="何晏", year=242)
    comment("論語集注", "鮮，少也。", "鮮，少也。", author="朱熹", year=1177)
    [sense] = entries("鮮")[0].senses
    assert sense.commentators == [("何晏", 242), ("邢昺", 999), ("朱熹", 1177)]
    assert [(name, titles) for name, _, titles in voices(sense)] == [
        ("何晏", ["論語集解", "論語注疏"]),
        ("邢昺", ["論語注疏"]),
        ("朱熹", ["論語集注"]),
        ("朱熹", ["論語集注"]),
    ]
    assert entries("鮮", commentaries=("論語注疏",))[0].senses[0].commentators[0] == ("何晏", 242)


def test_a_cited_speaker_keeps_his_gloss_and_his_own_date(comment):
    comment("論語集解", "鮮，少也。", author="何晏", year=242)
    comment("論語集說", "馬融曰：鮮，少也。", author="蔡節", year=1245)
    [sense] = entries("鮮")[0].senses
    assert [commentator.name for commentator in sense.commentators] == ["馬融", "何晏"]
    assert 79 <= sense.commentators[0].year <= 166


def test_a_speaker_whom_one_printing_omits_is_still_the_only_one_counted(comment):
    comment("論語集解", "鮮，少也。", author="何晏", year=242)
    comment("論語義疏", "馬融曰：鮮，少也。", author="皇侃", year=540)
    [sense] = entries("鮮")[0].senses
    assert [(name, titles) for name, _, titles in voices(sense)] == [("馬融", ["論語集解", "論語義疏"])]


@pytest.mark.parametrize(
    ("classic_title", "title", "year", "layer", "expected"),
    [
        ("毛詩", "毛詩正義", 653, "傳", "毛亨"),
        ("詩經", "毛诗正义", 653, "箋", "鄭玄"),
        ("毛詩", "毛詩正義", 653, "疏", "作者"),
        ("毛詩", "毛詩傳箋", 190, "箋", "鄭玄"),
        ("毛詩", "詩集傳", 1186, "傳", "作者"),
        ("春秋左傳", "春秋左传正义", None, "注", "杜預"),
        ("春秋左傳", "春秋經傳集解", 282, "音義", "陸德明"),
        ("春秋左傳", "春秋經傳集解", 282, "注", "作者"),
        ("論語", "論語集注", 1177, "音義", "作者"),
        ("老子", "老子義疏", 650, "注", "作者"),
    ],
)
def test_a_layer_belongs_to_whoever_wrote_it(classic_title, title, year, layer, expected):
    classic = Book(1, "c", "", 1, classic_title, "", "", None, None, "", "", 1, False)
    book = replace(classic, id=2, title=title, author="作者", year=year, base_id=1)
    assert Attribution({1: classic, 2: book}).of(2, layer, "")[0].name == expected


def test_words_that_only_simplification_merges_stay_apart(comment):
    comment("甲注", third="後，遲也。后，君也。")
    assert [(e.headword, [s.definition for s in e.senses]) for e in entries("后")] == [("后", ["君"]), ("後", ["遲"])]
    assert [entry.headword for entry in entries("後")] == ["後"]
    Gloss.objects.filter(term="後").delete()
    assert [entry.headword for entry in entries("後")] == ["后"]


def test_an_entry_takes_the_same_queries_however_many_cite_it(comment, django_assert_num_queries):
    for number in range(4):
        comment(f"注{number}", "鮮，少也。" + "。" * number, "鮮，上聲。", author=f"某{number}")
    with django_assert_num_queries(3):
        [entry] = entries("鮮")
    assert [len(sense.attestations) for sense in (*entry.meanings, *entry.readings)] == [4, 4]


def test_a_gloss_that_vanishes_before_it_is_cited_is_left_out(comment):
    comment("甲注", "鮮，少也。")
    books = public_books()
    [entry] = look_up(Selection(terms=("鮮",)), books)
    Gloss.objects.all().delete()
    cite(entry.attestations, books)
    assert entry.attestations[0].citations == []


def test_a_fanqie_is_one_reading_whether_it_ends_in_fan_or_qie(comment):
    comment("甲注", "鮮，息淺反。", "鮮，音仙。", author="甲", year=600)
    comment("乙注", "鮮，息淺切。", author="乙", year=1200)
    assert [(s.definition, len(s.commentators)) for s in entries("鮮")[0].readings] == [("息淺反", 2), ("音仙", 1)]
