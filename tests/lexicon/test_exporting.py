import csv
import io
import json
import threading

import pytest
from django.db import connection
from jsonschema import Draft202012Validator

from tests.lexicon import reading_back as back
from tests.lexicon.reading_back import ORIGIN, citations, exported, lexicon
from zhushu.lexicon import exporting
from zhushu.lexicon.exporting import choose_edition, export_corpus, export_lexicon
from zhushu.lexicon.formats import LEXICON_FORMATS
from zhushu.lexicon.records import SCHEMA_FILE
from zhushu.lexicon.selection import Selection
from zhushu.library.models import Edition, Gloss, Text
from zhushu.pipeline.intake import reanalyze
from zhushu.pipeline.worker import run_due_jobs
from zhushu.text.errors import InputError


def closed(schema):
    """The published schema allows for later fields; today's export must have none that it does not describe."""
    if isinstance(schema, dict):
        return {k: closed(v) for k, v in schema.items()} | (
            {"additionalProperties": False} if "required" in schema else {}
        )
    return schema


def corpus(format, edition):
    return b"".join(export_corpus(format, edition.slug, ORIGIN)).decode()


def test_the_json_has_the_promised_fields(sample_library):
    document = lexicon(terms=("鲜",))
    assert (document["format"], document["version"]) == ("zhushu-lexicon", 1)
    [entry] = document["entries"]
    sense = entry["senses"][0]
    assert (entry["headword"], sense["kind"], sense["definition"]) == ("鮮", "meaning", "少")
    assert [(c["commentary"], c["commentator"], c["repeats"]) for c in sense["citations"]] == [
        ("論語集解", "何晏", None),
        ("論語注疏", "何晏", sense["citations"][0]["id"]),
        ("論語集注", "朱熹", None),
    ]
    expected = {"author": "朱熹", "speaker": None, "layer": "注", "ref": "論語 1.2", "quotation": "而好犯上者，鮮矣"}
    assert sense["citations"][2].items() >= (expected | {"statement": "鮮，少也"}).items()
    assert entry["readings"][0]["tone"] == "上"
    stored = {edition.slug: (edition.source.checksum, edition.terms) for edition in Edition.objects.all()}
    assert {e["id"]: (e["checksum"], e["terms_of_use"]) for e in document["editions"]} == stored


@pytest.mark.parametrize("choices", [{}, {"terms": ("龘",)}])
def test_the_json_is_exactly_what_its_schema_describes(awkward_library, choices):
    schema = json.loads(SCHEMA_FILE.read_bytes())
    Draft202012Validator.check_schema(schema)
    Draft202012Validator(closed(schema)).validate(lexicon(**choices))


def test_offsets_select_the_statement_and_the_headword_in_the_stored_texts(sample_library):
    texts = dict(Text.objects.values_list("edition__slug", "content"))
    cited = citations(lexicon())
    assert len(cited) == Gloss.objects.count() > 30
    for c in cited:
        assert texts[c["edition"]][c["start"] : c["end"]] == c["statement"]
        assert texts[c["classic"]].startswith(c["quotation"], c["quotation_start"])
        assert (
            c["quotation_start"] <= c["classic_start"] < c["classic_end"] <= c["quotation_start"] + len(c["quotation"])
        )


def test_every_format_holds_the_same_citations_whatever_users_typed(awkward_library):
    expected = back.from_json(lexicon())
    assert back.from_jsonl(exported("jsonl")) == expected
    assert back.from_csv(exported("csv")) == expected
    root = back.parse_tei(exported("tei"))
    assert back.from_tei(root) == expected
    assert "=1+1 <b>&\"'" in [title.text for title in root.iter(f"{back.TEI}title")]
    back.check_dmlex(json.loads(exported("dmlex")), expected)


def test_the_csv_has_a_byte_order_mark_and_no_cell_that_could_be_a_formula(awkward_library):
    content = exported("csv")
    assert content.startswith(b"\xef\xbb\xbfheadword,") and content.endswith(b"\r\n")
    cells = {cell for row in back.csv_rows(content) for cell in row.values()}
    assert {"'=1+1 <b>&\"'", "'@SUM(A1)", "'+1", "'-<x>", "'＝1", "50 BCE", "論語 1.2"} <= cells
    assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@")) or cell.startswith("\t")]


def test_a_reanalysis_changes_no_byte_of_any_export(sample_library):
    before = [exported(format) for format in LEXICON_FORMATS]
    for edition in reversed(sample_library.commentaries.all()):
        reanalyze(edition)
    run_due_jobs(parse=False)
    assert [exported(format) for format in LEXICON_FORMATS] == before


def test_another_commentary_only_adds_and_renames_nothing(comment):
    comment("乙注", "鮮，少也。本，根也。", year=600)
    before = set(back.from_json(lexicon()))
    comment("甲注", "鮮，善也。孝，順也。", "鮮，少也。", year=200)
    assert before < set(back.from_json(lexicon()))


def test_headwords_are_in_the_order_of_their_folded_code_points(sample_library):
    words = ["𠀀", "b", "A", "鮮", "é", "一", "_", "\ue000"]
    for gloss, word in zip(Gloss.objects.filter(kind="sound"), words, strict=False):
        Gloss.objects.filter(pk=gloss.pk).update(term=word, term_key=word)
    expected = [term for _, term in sorted(set(Gloss.objects.values_list("term_key", "term")))]
    assert [entry["headword"] for entry in lexicon()["entries"]] == expected


@pytest.mark.django_db(transaction=True)
def test_an_export_sees_one_state_of_the_library_and_keeps_no_writer_waiting(sample_library):
    before = exported()

    def write():
        Gloss.objects.all().delete()
        connection.close()

    def reading_rows(glosses, stream_rows=exporting.stream_rows):
        writer = threading.Thread(target=write)
        writer.start()
        writer.join(20)
        assert not writer.is_alive()
        return stream_rows(glosses)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exporting, "stream_rows", reading_rows)
        assert exported() == before
    assert lexicon()["entries"] == []


@pytest.mark.django_db(transaction=True)
def test_an_abandoned_export_leaves_the_connection_fit_to_write(sample_library):
    chunks = export_lexicon("json", Selection(), ORIGIN)
    assert not next(chunks).endswith(b"]}\n")
    chunks.close()
    assert Gloss.objects.all().delete()[0]


def test_annotations_select_what_they_quote(sample_library):
    edition = sample_library.commentaries.get(work__title="論語注疏")
    edition.glosses.filter(term="本").update(review="rejected")
    text, classic_text = corpus("text", edition), corpus("text", sample_library)
    items = back.check_annotations(json.loads(corpus("annotations", edition)), text, classic_text)
    kinds = [item["body"][0]["value"] for item in items]
    counts = [edition.quotations.count(), edition.notes.count(), edition.glosses.standing().count()]
    assert [kinds.count(kind) for kind in ("quotation", "note", "gloss")] == counts
    link = next(item for item in items if item.get("zhushu:headword") == "鮮")["body"][-1]["selector"]
    assert classic_text[link["start"] : link["end"]] == "鮮"


def test_sentence_pairs_show_what_is_split_and_what_is_left_out(shelve_text):
    classic = shelve_text("學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？\n\n巧言令色，鮮矣仁。\n", "論語")
    text = "学而时习之，（习，重习也。）不亦说乎？（说，喜意也。）有朋自远方来，不亦乐乎？（朋，同类也。）\n"
    pairs = corpus("pairs", shelve_text(text, "甲注", base=classic))
    rows = list(csv.DictReader(io.StringIO(pairs), dialect="excel-tab"))
    assert [(row["kind"], row["classic"], row["commentary"]) for row in rows] == [
        ("1-to-2", "學而時習之，不亦說乎？", "学而时习之， 不亦说乎？"),
        ("1-to-1", "有朋自遠方來，不亦樂乎？", "有朋自远方来，不亦乐乎？"),
        ("1-to-0", "巧言令色，鮮矣仁。", ""),
    ]
    assert text[int(rows[1]["start"]) : int(rows[1]["end"])] == rows[1]["commentary"]


def test_the_corpus_needs_one_edition(comment):
    comment("甲注", "鮮，少也。")
    comment("甲注", "鮮，寡也。", label="乙")
    comment("丙注", "鮮，善也。", label="一")
    comment("丙注", "鮮，美也。", label="二")
    assert choose_edition("pairs", Selection(commentaries=("甲注",))).slug == "甲注"
    assert choose_edition("text", Selection(classics=("论语",))).slug == "論語"
    with pytest.raises(InputError, match="丙注-一, 丙注-二"):
        choose_edition("pairs", Selection(commentaries=("丙注",)))
    with pytest.raises(InputError, match="term cannot be chosen"):
        choose_edition("annotations", Selection(terms=("鮮",), commentaries=("甲注",)))
