import io

import docx
import pytest
from docx.shared import Pt

from zhushu.text import limits
from zhushu.text.division import divide
from zhushu.text.errors import InputError

READING = "學而第一\n子曰：學而時習之(習，重習也。)，不亦說乎？(說，喜意也。)\n"

TEI = """<?xml version="1.0" encoding="Big5"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title>論語集注</title></titleStmt>
</fileDesc></teiHeader><text><body><div n="1"><head>學而第一</head><pb n="1a"/><fw>卷一</fw>
  <p n="1">子曰：學而<!-- x -->
    時<choice><sic>習</sic> <corr>息</corr></choice>之
    <note place="inline" type="疏">習，<lb/>重習也。</note>，不亦<del>不</del><app>
    <lem>說</lem>
    <rdg>悅</rdg></app>乎？<ref target="#n1">1</ref></p></div></body>
<back><note xml:id="n1"><p>說，喜意也。</p></note></back></text></TEI>"""

HIDDEN = '<span style="color:transparent;font-size:0px">{}</span>'
WIKISOURCE = f"""<!DOCTYPE html><html><head><meta charset="big5"><title>論語集注 - 維基文庫</title>
<script>甲</script></head><body><nav>首頁</nav><h1 id="firstHeading">論語集注</h1><div id="mw-content-text">
<div id="headerContainer">作者：朱熹</div><div id="toc">目錄</div>
<h2><span>學而第一</span><span class="mw-editsection">[編輯]</span></h2>
<div><small>一之一</small></div><p>子曰：學而
<a href="/x">時</a>習之
<small>{HIDDEN.format("〈")}習，重習也。{HIDDEN.format("〉")}</small>，
不亦說乎？<sup class="reference"><a href="#cite_note-1">[1]</a></sup></p>
<ol class="references"><li id="cite_note-1"><span class="mw-cite-backlink">↑</span> <span>說，喜意也。</span></li></ol>
<div class="licenseContainer">公有領域</div></div><footer>隱私</footer></body></html>"""

MARKDOWN = """---
title: 論語集注
---
<!-- 草稿 -->
## 學而第一

> **子曰：**學而[時](https://example.org)習之<small>（習，重習也。）</small>，不亦說乎？[^a]

---
[^a]: 說，*喜意*也。
"""

MANDOKU = """# -*- mode: mandoku-view -*-
#+TITLE: 論語集注
<pb:KR_W_001-1a>¶
　　學而第一¶
子曰：學而時習之(習，/重)¶
# src: a comment
<pb:KR_W_001-1b>¶
(習也。/)，不亦說乎？(說，喜/意也。)¶
"""


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(*runs, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(runs)}</w:p>"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "big5"])
@pytest.mark.parametrize(("name", "text"), [("a.xml", TEI), ("a.html", WIKISOURCE), ("a.md", MARKDOWN)], ids=range(3))
def test_every_markup_gives_the_same_reading_text(read_file, words, name, text, encoding):
    document = read_file(name, text.encode(encoding))
    assert (document.title, document.text) == ("論語集注", READING)
    assert words(document, document.headings) == ["學而第一"]
    assert words(document, document.marked_notes) == ["習，重習也。", "說，喜意也。"]
    assert [note.anchor for note in document.marked_notes] == [-1, READING.rindex("(")]
    assert [passage.number for passage in divide(document).passages] == ["1.1"]


@pytest.mark.parametrize(("text", "format"), [(TEI, "tei"), (WIKISOURCE, "html"), (MANDOKU, "mandoku")], ids=range(3))
def test_content_decides_the_format_of_a_misnamed_file(read_file, text, format):
    assert read_file("a.txt", text).format == format


def test_a_mandoku_note_runs_on_across_lines_and_pages(read_file, words):
    document = read_file("a.txt", MANDOKU)
    assert (document.title, document.text) == ("論語集注", READING)
    assert words(document, document.marked_notes) == ["習，重習也。", "說，喜意也。"]
    assert [(READING[page.start], page.juan, page.page) for page in document.pages] == [
        ("學", "1", "1a"),
        ("習", "1", "1b"),
    ]


def test_mandoku_paragraphs_end_at_a_short_column(read_file):
    text = "#+TITLE: 論語\n子曰學而時習之不¶\n亦說乎(說喜/意也)有朋自¶\n遠方來¶\n有子曰其為人也孝¶\n弟而好犯上者鮮矣¶\n"
    assert (
        read_file("a.txt", text).text
        == "子曰學而時習之不亦說乎(說喜意也)有朋自遠方來\n有子曰其為人也孝弟而好犯上者鮮矣\n"
    )


def test_mandoku_paragraphs_end_at_a_blank_line(read_file):
    text = "#+TITLE: 論語\n　　子曰學(學效¶\n¶\n也)而時習之¶\n不亦說乎¶\n¶\n　　有子曰(有若¶\n¶\n　　子曰(孔子)¶\n"
    assert read_file("a.txt", text).text == "子曰學(學效也)而時習之不亦說乎\n有子曰(有若)\n子曰(孔子)\n"


def test_mandoku_numbers_cite_passages(read_file, words):
    text = "#+TITLE: 左傳\n** 1 隱公\n\nA1.1《元年經》\n\nA1.1.1元年春，¶\n王正月。\n\nB1.1.1不書，¶\n\n攝也。¶\n"
    classic = divide(read_file("a.txt", text))
    assert [chapter.title for chapter in classic.chapters] == ["隱公"]
    assert [(passage.number, passage.title) for passage in classic.passages] == [
        ("A1.1.1", "元年經"),
        ("B1.1.1", "元年經"),
    ]
    assert words(classic, classic.passages) == ["元年春，王正月。", "不書，\n攝也。"]


def test_tei_keeps_pages_layers_and_gaps(read_file):
    document = read_file("a.xml", TEI.replace("子曰", '<gap/><g ref="#KR0001"/>&KR0002;'))
    assert "〓\U00100001\U00100002：" in document.text
    assert [page.page for page in document.pages] == ["1a"]
    assert [note.layer for note in document.marked_notes] == ["疏", ""]


def test_a_footnote_inside_small_type_follows_that_note(read_file):
    assert read_file("a.md", "學<small>學，^[一作斆。]效也。</small>而").text == "學(學，效也。)(一作斆。)而\n"


def test_a_wiki_subpage_names_its_chapter(read_file, words):
    document = read_file("a.html", "<html><title>論語/學而第一 - 维基文库，自由的图书馆</title><p>子曰：學。</p>")
    assert (document.title, words(document, document.headings)) == ("論語", ["學而第一"])


def test_markdown_joins_wrapped_lines_and_sets_its_title_apart(read_file, words):
    text = (
        "# 論語\n\n學而第一\n----\n\n子曰：學而時習之，不亦\n說乎？有朋自遠方來，不\n亦樂乎？\n\n    有子曰：孝弟。\n"
    )
    document = read_file("a.md", text)
    assert document.text == "論語\n學而第一\n子曰：學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？\n有子曰：孝弟。\n"
    assert words(document, document.front_matter) == [document.title] == ["論語"]


def test_xml_loads_no_entities(read_file, tmp_path):
    (tmp_path / "other.txt").write_text("別本", "utf-8")
    (tmp_path / "other.dtd").write_text('<!ENTITY e "別本">', "utf-8")
    for doctype in (
        '[<!ENTITY e "別本">]',
        f'[<!ENTITY e SYSTEM "{(tmp_path / "other.txt").as_uri()}">]',
        f'SYSTEM "{(tmp_path / "other.dtd").as_uri()}"',
    ):
        with pytest.raises(InputError, match="never loaded"):
            read_file("a.xml", f"<!DOCTYPE TEI {doctype}><TEI><p>子曰&e;</p></TEI>")


@pytest.mark.parametrize(("name", "root"), [("a.xml", "TEI"), ("a.html", "html")])
def test_nesting_is_read_up_to_the_limit_and_refused_past_it(read_file, name, root):
    def nested(depth):
        return f"<{root}>{'<div>' * depth}子曰{'</div>' * depth}</{root}>"

    assert read_file(name, nested(limits.MAX_XML_DEPTH - 2)).text == "子曰\n"
    for depth in (limits.MAX_XML_DEPTH, 5000):
        with pytest.raises(InputError, match="deep"):
            read_file(name, nested(depth))


@pytest.mark.parametrize(("xml", "message"), [("<TEI><p>子曰</TEI>", "line 1"), ("<rss>子曰</rss>", "not TEI")])
def test_faulty_xml_is_refused_with_its_cause(read_file, xml, message):
    with pytest.raises(InputError, match=message):
        read_file("a.xml", xml)


def test_word_small_type_is_a_note_even_where_it_is_most_of_the_text(read_file, words):
    file = docx.Document()
    file.add_heading("論語集注", 0)
    file.add_heading("學而第一", 1)
    line = file.add_paragraph()
    for text, size in [
        ("子曰：學而時習之", 14),
        ("（習，", 9),
        ("重習也。）", 9),
        ("，不亦說乎？", 14),
        ("說，喜意也。", 9),
    ]:
        line.add_run(text).font.size = Pt(size)
    file.add_table(1, 1).cell(0, 0).paragraphs[0].add_run("此章言學。" * 9).font.size = Pt(9)
    content = io.BytesIO()
    file.save(content)
    document = read_file("a.docx", content.getvalue())
    assert document.text == f"論語集注\n{READING}({'此章言學。' * 9})\n"
    assert words(document, document.headings) == ["學而第一"]
    assert words(document, document.front_matter) == [document.title] == ["論語集注"]


@pytest.mark.parametrize(
    "small", ['<w:rStyle w:val="b"/>', '<w:eastAsianLayout w:combine="1"/>', '<w:vertAlign w:val="subscript"/>']
)
def test_word_footnotes_styles_and_revisions(read_file, docx_of, small):
    body = paragraph(run("學而第一")) + paragraph(
        run("子曰：學而"),
        f"<w:del>{run('誤')}</w:del><w:ins>{run('時習之')}</w:ins>",
        run("習，重習也。", small),
        run("隱", "<w:vanish/>"),
        "<w:r><w:t>，不亦</w:t><w:ruby><w:rt>"
        + run("yue")
        + f"</w:rt><w:rubyBase>{run('說')}</w:rubyBase></w:ruby></w:r>",
        run("乎？"),
        '<w:r><w:footnoteReference w:id="2"/></w:r>',
    )
    content = docx_of(
        body,
        footnotes=f'<w:footnote w:id="2">{paragraph(run(" 說，喜意也。"))}</w:footnote>',
        styles='<w:style w:styleId="a"><w:basedOn w:val="b"/><w:rPr><w:sz w:val="15"/></w:rPr></w:style>'
        '<w:style w:styleId="b"><w:basedOn w:val="a"/></w:style>',
    )
    document = read_file("a.docx", content)
    assert document.text == READING
    assert document.marked_notes[1].anchor == READING.rindex("(")


def test_word_brackets_stay_as_typed_under_a_large_title(read_file, docx_of):
    body = paragraph(run("論語集注", '<w:sz w:val="44"/>')) + paragraph(run("學而時習之（習，重習也。）"))
    assert read_file("a.docx", docx_of(body)).text == "論語集注\n學而時習之（習，重習也。）\n"


def test_word_annotated_edition_with_superscript_calls_and_a_numbered_list(read_file, docx_of, words):
    small = '<w:sz w:val="16"/>'
    body = (
        paragraph(run("學而時習"), run("1", '<w:vertAlign w:val="superscript"/>'), run("之。"))
        + paragraph(run("【注釋】", small))
        + paragraph(run("習：溫習。", small), properties='<w:numPr><w:numId w:val="3"/></w:numPr>')
    )
    document = read_file("a.docx", docx_of(body))
    assert words(document, document.marked_notes) == ["習：溫習。"]
    assert document.marked_notes[0].anchor == 4
