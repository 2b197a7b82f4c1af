import pytest
from django.http import QueryDict

from zhushu.lexicon.books import public_books
from zhushu.lexicon.selection import MOST_TERMS, NotInLibraryError, Selection
from zhushu.library.models import Edition, Gloss
from zhushu.text.errors import InputError


def parse(query):
    return Selection.parse(QueryDict(query).getlist)


def selected(query):
    glosses = parse(query).glosses(public_books())
    return "".join(sorted(glosses.values_list("definition", flat=True), key="少根寡上聲".index))


def test_each_choice_narrows_and_values_of_one_choice_widen(comment):
    comment("論語集解", "鮮，少也。本，根也。", dynasty="魏", year=242, label="甲")
    comment("論語注疏", "", "鮮，上聲。", after="[疏]正義曰：鮮，寡也。", dynasty="宋", year=999)
    Gloss.objects.update(confidence=0.9)
    Gloss.objects.filter(definition="根").update(confidence=0.5, review="accepted")
    expected = {
        "": "少根寡上聲",
        "term=&kind=&confidence=&reviewed=": "少根寡上聲",
        "term=本": "根",
        "term=！": "",
        "words=鲜、本%0A無&kind=meaning": "少根寡",
        "classic=论语&kind=sound": "上聲",
        "classic=毛詩": "",
        "commentary=论语集解": "少根",
        "commentary=論語集解-甲&commentary=論語注疏&term=鮮": "少寡上聲",
        "period=宋": "寡上聲",
        "period=..242": "少根",
        "period=243..999&layer=疏": "寡",
        "period=-100..100&period=1000..": "",
        "confidence=0.9": "少寡上聲",
        "reviewed=true": "根",
    }
    assert {query: selected(query) for query in expected} == expected


def test_drafts_withdrawn_editions_and_rejected_glosses_are_never_selected(comment, classic):
    comment("甲注", "鮮，少也。本，根也。")
    comment("乙注", "鮮，寡也。", publish=False)
    Gloss.objects.filter(definition="根").update(review="rejected")
    assert selected("") == "少"
    assert selected("commentary=乙注") == selected("reviewed=1") == ""
    Edition.objects.filter(pk=classic.pk).update(state="withdrawn")
    assert selected("") == ""


def test_a_selection_survives_its_own_query_string():
    selection = Selection(("鮮", "a b&c"), ("論語",), ("甲", "乙"), ("..220",), ("注",), ("form",), 0.123456789, True)
    assert parse(selection.query_string()) == selection


@pytest.mark.parametrize(
    "query",
    [
        "kind=noun",
        "confidence=2",
        "confidence=nan",
        "confidence=x",
        "reviewed=maybe",
        "term=%00",
        "layer=" + "注" * 201,
    ],
)
def test_a_malformed_choice_is_refused(query):
    with pytest.raises(InputError):
        parse(query)


def test_the_longest_word_list_can_be_run_and_a_longer_one_is_refused(comment):
    comment("甲注", "鮮，少也。")
    words = ["鮮", *(f"後{number}" for number in range(MOST_TERMS - 1))]
    assert Selection(terms=tuple(words)).glosses(public_books()).count() == 1
    with pytest.raises(InputError, match="at most 10,000"):
        Selection(terms=(*words, "本"))


@pytest.mark.parametrize(
    ("query", "hint"), [("classic=孟子", "論語"), ("commentary=乙注", "甲注"), ("period=元", "魏")]
)
def test_a_name_that_matches_nothing_is_told_what_there_is(comment, query, hint):
    comment("甲注", "鮮，少也。", dynasty="魏")
    with pytest.raises(NotInLibraryError, match=hint):
        parse(query).check(public_books())


def test_a_gloss_with_no_word_to_be_filed_under_makes_no_entry(comment):
    comment("甲注", "鮮，少也。本，根也。").glosses.filter(term="本").update(term="", term_key="")
    assert (selected(""), selected("term=！")) == ("少", "")
