"""What a search finds, on each back end."""

import random
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.search.scanning import LETTERS, PUNCTUATION, conditions, scan, write
from tests.search.shelves import add_classic, add_commentary, marked, texts
from zhushu.library.models import Edition, Note, Work
from zhushu.search.errors import QueryError
from zhushu.search.indexing import index_edition
from zhushu.search.places import places_of
from zhushu.search.searching import Request, all_hits, search
from zhushu.search.tokens import tokens_of

pytestmark = pytest.mark.usefixtures("backend")

FIRST, SECOND = "學而時習之，\n不亦說乎？", "巧言令色，鮮矣仁。"


@pytest.fixture
def classic(backend):
    classic = add_classic(FIRST, SECOND)
    add_commentary(classic, "集注", ["鲜，少也。言仁之难。"], [("鲜", "少")], author="朱熹", dynasty="宋", year=1177)
    notes = [("疏", "此章論仁。"), "少能有仁也。"]
    add_commentary(classic, "集解", notes, author="何晏、包咸", dynasty="魏", year=242)
    return classic


def counts(results, facet):
    return [(value.value, value.hits) for value in results.facets[facet]]


def test_a_library_with_no_index_finds_nothing():
    assert texts("之") == texts("之乎") == places_of("之") == []


def test_any_form_matches_unless_exact_forms_are_asked_for(classic):
    assert texts("学而时习") == texts("説") == texts("說", exact=True) == texts("時習", exact=True) == [FIRST]
    assert texts("学而时习", exact=True) == texts("説", exact=True) == []
    assert texts("鲜", exact=True, scope="notes") == ["鲜，少也。言仁之难。"]


def test_a_phrase_runs_across_punctuation_and_lines_but_not_into_the_next_passage(classic):
    assert marked("習之不亦") == [["習之，\n不亦"]]
    assert texts("說乎巧言") == []


def test_a_phrase_of_the_classic_runs_across_an_inline_note_which_is_found_as_a_note():
    add_classic("學而時習之(馬融曰以時誦習)不亦說乎")
    assert marked("習之不亦") == [["習之", "不亦"]]
    assert texts("馬融", scope="classic") == []
    (hit,) = search(Request("馬融", scope="notes")).hits
    assert (hit.ref, hit.record.text, hit.record.start) == ("論語 1.1", "(馬融曰以時誦習)", 5)


def test_rare_characters_are_found_and_marked_in_place():
    rare = ["\U00020000", "\U0002a700", "\U00031350", "\ue1e6", "\U00100001", "□", "〓", "〇"]
    add_classic(f"{'，'.join(rare)}不亦\uf914乎\U0002f804")
    for character in rare:
        assert marked(character) == [[character]]
    assert marked("&KR0001;□") == [["\U00100001，□"]]
    assert marked("\U00020000?\U00031350") == [["，".join(rare[:3])]]
    assert marked("亦樂") == marked("亦\uf914", exact=True) == [["亦\uf914"]]
    assert marked("你") == [["\U0002f804"]]


def test_no_back_end_drops_or_splits_a_token():
    tokens = tokens_of("，".join(map(chr, [*range(0x3400), *range(0x3400, sys.maxunicode, 977)])))[::3]
    phrases = [tokens[start : start + 150] for start in range(0, len(tokens), 150)]
    add_commentary(add_classic("子曰"), "集注", phrases)
    for phrase in phrases:
        assert texts(f'"{phrase}"') == texts(f'"{phrase}"', exact=True) == [phrase]


def test_results_come_classic_first_then_oldest_first_with_their_links(classic):
    assert [(hit.book.title, hit.record.layer, hit.ref) for hit in search(Request("仁")).hits] == [
        ("論語", "", "論語 1.2"),
        ("集解", "注", "論語 1.1"),
        ("集解", "疏", "論語 1.1"),
        ("集注", "注", "論語 1.1"),
    ]
    assert [hit.url.split("/")[3:] for hit in search(Request("鮮")).hits] == [
        ["1.2"],
        ["notes", "0"],
        ["glosses", "0m0"],
    ]


def test_a_note_that_was_not_placed_is_found(classic):
    Note.objects.filter(layer="疏").update(passage=None, classic_start=None, classic_end=None)
    index_edition(Edition.objects.get(slug="集解"))
    assert [hit.ref for hit in search(Request("此章")).hits] == ["論語"]


def test_a_very_long_note_and_definition_are_indexed_whole():
    long = "甲乙丙丁" * 5_000 + "終"
    add_commentary(add_classic("子曰"), "正義", [long], [("子", long)])
    assert marked("丁終") == [["丁終"], ["丁終"]]
    assert len(places_of("子")) == 1


def test_a_gloss_is_found_by_a_headword_that_its_statement_leaves_unsaid():
    add_commentary(add_classic(FIRST), "音義", glosses=[{"headword": "說", "definition": "悅", "statement": "音悅"}])
    assert texts("說", scope="glosses") == ["說：音悅"]


@pytest.mark.parametrize("query", ["仁", "仁 OR 仁"])
def test_each_facet_counts_under_the_choices_of_the_others(classic, query):
    results = search(Request(query))
    assert counts(results, "scope") == [("classic", 1), ("notes", 3), ("glosses", 0)]
    assert counts(results, "work") == [("論語", 1), ("集解", 2), ("集注", 1)]
    assert counts(results, "commentator") == [("何晏", 2), ("包咸", 2), ("朱熹", 1)]
    assert counts(results, "period") == [("周", 1), ("魏", 2), ("宋", 1)]
    assert counts(results, "layer") == [("注", 2), ("疏", 1)]
    assert counts(results, "classic") == [("論語", 4)]

    results = search(Request(query, filters={"period": ["宋"], "layer": ["注"]}))
    assert results.total == 1
    assert counts(results, "period") == [("魏", 1), ("宋", 1)]
    assert counts(results, "layer") == [("注", 1)]
    assert counts(results, "work") == [("集注", 1)]
    assert len(texts(query, filters={"work": ["论语", "集注"]})) == 2
    assert search(Request(query, filters={"period": ["清"]})).facets["period"][-1] == ("清", 0, True)


def test_visibility_and_metadata_need_no_reindexing(classic):
    draft = add_commentary(classic, "草稿", ["仁者人也"], state="draft")
    assert texts("仁者") == texts("者") == []
    Edition.objects.filter(pk=draft.pk).update(state="published")
    Work.objects.filter(title="草稿").update(title="定本", year=100)
    assert [hit.book.title for hit in search(Request("仁", scope="notes", limit=2)).hits] == ["定本", "集解"]
    Edition.objects.filter(pk=classic.pk).update(state="withdrawn")
    assert texts("仁") == texts("仁者") == places_of("鮮") == []


def test_a_search_says_how_many_public_editions_it_could_not_see(classic):
    add_commentary(classic, "新書", ["仁者人也"], index=False)
    add_commentary(classic, "草稿", ["仁者人也"], index=False, state="draft")
    assert search(Request("仁")).unindexed == 1


def test_paging_goes_past_ten_thousand_hits():
    classic = add_classic("子曰")
    notes = [f"之也{n}" for n in range(10_300)]
    add_commentary(classic, "正義", [*notes[:5], "無", *notes[5:10_200]], year=653)
    add_commentary(classic, "集注", notes[10_200:], year=1177)
    for query in ("之", "之也"):
        for offset in (0, 9_990, 10_000, 10_100, 10_190, 10_290, 10**15):
            results = search(Request(query, offset=offset))
            assert (results.total, [hit.record.text for hit in results.hits]) == (10_300, notes[offset : offset + 20])
    assert [hit.record.text for hit in all_hits(Request("之也"))] == notes


@pytest.mark.parametrize(
    "query",
    [
        "之" * 200,
        "?".join("之" * 100),
        "之" + "?" * 198 + "也",
        " NEAR/50 ".join(["之?也"] * 16),
        "之 -(也 | 之 -(也 | 之 -(也 | 之 -(也 | 之 -(也 | 之 NEAR 也)))))",
        '之 "a* OR b:c" {d} ^e ~f \\ \' ; -- % _ [g] \0 \ud800',
    ],
)
def test_queries_at_the_limits_and_in_an_engines_own_syntax_run(query):
    add_classic("子曰")
    assert texts(query) == texts(query, exact=True) == []


@pytest.mark.parametrize(
    "options",
    [{"scope": "x"}, {"filters": {"x": ["y"]}}, {"filters": {"work": ["y"] * 51}}, {"offset": -1}, {"limit": 201}],
)
def test_a_malformed_request_is_refused(options):
    with pytest.raises(QueryError):
        search(Request("之", **options))


def test_a_terms_glosses_are_gathered_by_annotation_object():
    classic = add_classic("鮮矣仁", "民鮮久矣")
    later = [{"headword": "鲜", "term": "鮮", "definition": "少", "at": at} for at in (5, 0, 0)]
    add_commentary(classic, "集注", glosses=later, year=1177)
    add_commentary(classic, "集解", glosses=[("鮮", "罕"), ("仁", "愛", 2)], year=242)
    assert [
        (place.term, place.ref, place.classic_start, [(o.book.title, o.definition, o.glosses) for o in place.opinions])
        for place in places_of("鲜")
    ] == [("鮮", "論語 1.1", 0, [("集解", "罕", 1), ("集注", "少", 2)]), ("鮮", "論語 1.2", 5, [("集注", "少", 1)])]


@pytest.fixture
def random_notes(backend):
    chance = random.Random(1)
    notes = ["".join(chance.choices(LETTERS * 2 + PUNCTUATION, k=chance.randint(1, 40))) for _ in range(180)]
    classic = add_classic("子曰")
    add_commentary(classic, "甲", [*notes[:60], *(("疏", note) for note in notes[60:120])], year=1)
    add_commentary(classic, "草稿", notes[:30], state="draft")
    add_commentary(classic, "乙", notes[120:], year=2)
    return notes


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(condition=conditions, exact=st.booleans(), offset=st.integers(0, 100))
def test_a_search_finds_exactly_what_a_plain_scan_finds(random_notes, condition, exact, offset):
    expected = [note for note in random_notes if scan(condition, note, exact)]
    assert texts(write(condition), exact=exact) == expected
    page = search(Request(write(condition), exact=exact, offset=offset, limit=7)).hits
    assert [hit.record.text for hit in page] == expected[offset : offset + 7]
