"""The background job that stores a classic's relations."""

from zhushu.library.models import Gloss, Passage, Relation
from zhushu.pipeline import parsing
from zhushu.pipeline.parsing import parse_some
from zhushu.pipeline.worker import run_due_jobs


def test_an_import_returns_before_parsing_and_the_job_does_it_later(shelve_text):
    shelve_text("樊遲問仁。", "問答")
    assert not Relation.objects.exists()
    run_due_jobs()
    assert Relation.objects.filter(head="問", role="object", dependent="仁").count() == 1


def test_stored_offsets_point_at_the_words_in_the_classic(classic):
    text = classic.text.content
    rows = Relation.objects.all()
    assert len(rows) > 10
    assert all(text[r.head_start : r.head_end] == r.head for r in rows)
    assert all(text[r.dependent_start : r.dependent_end] == r.dependent for r in rows)


def test_parsing_goes_on_where_it_stopped(shelve_text):
    edition = shelve_text("王伐齊。\n\n民歸之。\n\n楚救趙。\n\n秦攻韓。", "戰")
    assert [parse_some(edition, 0) for _ in range(5)] == [0.25, 0.5, 0.75, 1, 1]
    assert Relation.objects.filter(role="object").count() == 4


def test_a_new_gloss_redoes_only_its_passage_and_its_rejection_undoes_that(classic, commentary):
    others = set(Relation.objects.exclude(passage__number="1.3").values_list("pk"))
    as_subject = Relation.objects.filter(dependent="有酒", role="subject", head="問")
    assert not as_subject.exists()
    parse_some(classic, 60)
    assert as_subject.count() == 1
    assert set(Relation.objects.exclude(passage__number="1.3").values_list("pk")) == others
    Gloss.objects.update(review=Gloss.Review.REJECTED)
    parse_some(classic, 60)
    assert not as_subject.exists()


def test_another_grammar_makes_every_passage_out_of_date(classic, monkeypatch):
    monkeypatch.setattr(parsing, "grammar_version", lambda: "another")
    assert parse_some(classic, 0) < 0.5


def test_a_passage_deleted_while_it_is_parsed_leaves_no_rows(shelve_text, monkeypatch):
    edition, parse = shelve_text("王伐齊。", "戰"), parsing.parse
    monkeypatch.setattr(parsing, "parse", lambda *given: (Passage.objects.all().delete(), parse(*given))[1])
    parse_some(edition, 60)
    assert not Relation.objects.exists()


def test_a_sentence_past_the_parsers_limit_is_parsed_in_pieces(shelve_text, monkeypatch):
    monkeypatch.setattr(parsing, "LONGEST_SENTENCE", 3)
    edition = shelve_text("王伐齊楚救趙", "戰")
    parse_some(edition, 60)
    row = Relation.objects.get(head="救", role="object")
    assert edition.text.content[row.dependent_start : row.dependent_end] == "趙"
