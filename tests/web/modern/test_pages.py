"""The pages of a modern note, a translation, a typed sentence and the rules."""

import json

import pytest
from django.urls import reverse
from lxml import html

from zhushu.grammar.modern import analyze
from zhushu.grammar.modern.knowledge import standard_knowledge
from zhushu.library.links import passage_path
from zhushu.library.models import Edition, Note
from zhushu.web.modern.sentences import MOST_PAIRED, note_sentences, pair_sentences


def page(client, path, status=200, **query):
    response = client.get(path, query)
    assert response.status_code == status
    return html.fromstring(response.content.decode())


def texts(node, path):
    return [found.text_content().strip() for found in node.xpath(path)]


def path_of(edition, words):
    return reverse("modern-note", args=[edition.slug, edition.notes.get(text__contains=words).start])


def test_the_reader_leads_to_a_notes_chunks_tree_concept_and_core(client, edition):
    path = path_of(edition, "土地神")
    assert path in page(client, passage_path(edition.base.slug, "1.2")).xpath("//a/@href")
    shown = page(client, path)
    assert "古代祭祀土地神的场所" in texts(shown, "//ol[contains(@class, 'modern-chunks')]/li/span[1]")
    assert "定中" in texts(shown, "//ul[contains(@class, 'modern-tree')]//a")
    assert texts(shown, "//p[@class='modern-concept']") == [str(analyze("社：古代祭祀土地神的场所。").concept)]
    assert texts(shown, "//table[@class='modern-cores']/tbody//td") == ["场所", "古代祭祀土地神的场所"]


def test_each_sentence_of_a_translation_stands_beside_its_classical_graph(client, edition):
    first, second = page(client, path_of(edition, "一个问题")).xpath("//div[contains(@class, 'modern-beside')]")
    assert texts(first, ".//h2") == ["哀公问宰我一个问题。", "哀公問社於宰我。"]
    assert "問" in texts(first, ".//svg//text")
    assert texts(first, ".//dd")[:3] == ["问", "宰我", "一个问题"]
    assert texts(second, ".//h2")[1].startswith("宰我對曰")


def test_a_sentences_json_twin_is_the_analysers_result(client, edition):
    (link,) = page(client, path_of(edition, "土地神")).xpath("//main//a[.='JSON']/@href")
    assert client.get(link).json() == json.loads(json.dumps(analyze("社：古代祭祀土地神的场所。").to_json()))


def test_a_long_note_comes_in_pages_and_a_long_sentence_is_refused_in_place(client, edition):
    path = path_of(edition, "土地神")
    Note.objects.filter(text__contains="土地神").update(text="他很高兴。" * 7 + "马" * 500 + "。")
    last = page(client, path, page=2)
    assert len(last.xpath("//div[@class='modern-sentence']")) == 2
    assert "at most" in texts(last, "//p[@role='alert']")[0]


def test_an_offset_inside_a_note_leads_to_the_note(client, edition):
    inside = reverse("modern-note", args=[edition.slug, edition.notes.get(text__contains="土地神").start + 1])
    assert client.get(inside).url == path_of(edition, "土地神")


def test_an_unpublished_editions_notes_are_not_shown(client, edition):
    path = path_of(edition, "土地神")
    Edition.objects.filter(pk=edition.pk).update(state=Edition.State.DRAFT)
    assert client.get(path).status_code == 404


def test_typed_markup_stays_text(client, db):
    shown = page(client, reverse("modern-parse"), sentence="送他<script>一匹马")
    assert texts(shown, "//main//h2") == ["送他<script>一匹马"]
    assert not shown.xpath("//main//script")


def test_a_typed_sentence_past_the_limit_is_a_bad_request(client, db):
    assert page(client, reverse("modern-parse"), 400, sentence="马" * 500).xpath("//p[@role='alert']")


def test_the_rules_page_lists_every_rule_and_groups_those_that_share_an_expression(client, db):
    shown, knowledge = page(client, reverse("modern-rules")), standard_knowledge()
    sharing, phrases, chunks = shown.xpath("//table")
    assert texts(phrases, "tbody/tr/th") == [rule.name for rule in knowledge.phrase_rules]
    assert texts(chunks, "tbody/tr/th") == [rule.name for rule in knowledge.chunk_rules]
    assert any({"zzaap", "zwaap"} <= set(texts(group, "tr/th")) for group in sharing.xpath("tbody"))
    links = page(client, reverse("modern-parse"), sentence="三匹马").xpath("//a[@title='dzmqnp']/@href")
    assert texts(shown, f"//tr[@id='{links[0].partition('#')[2]}']/th") == ["dzmqnp"]


def test_a_notes_numbers_and_hard_wraps_are_no_part_of_its_sentences():
    assert note_sentences("【注释】\n①社：土地\n神。②稷：谷神。……") == ["社：土地神。", "稷：谷神。"]


@pytest.mark.parametrize(
    ("modern", "classical", "pairs"),
    [
        (["孔子说话。", "朋友来了。", "从远方来。"], ["子曰。", "有朋自遠方來。"], [0, 1, 1]),
        (["孔子说。", "朋友从远方来。"], ["子曰。", "不亦說乎。", "有朋自遠方來。"], [0, 2]),
        (["马。"] * (MOST_PAIRED + 2), ["牛。", "羊。"], [0] * 101 + [1] * 101),
    ],
)
def test_a_translation_is_paired_in_order_by_shared_characters(modern, classical, pairs):
    assert pair_sentences(modern, classical) == pairs
