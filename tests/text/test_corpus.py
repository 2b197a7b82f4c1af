"""Real editions are read soundly, and the form in which one was saved does not change its glosses."""

import re
from dataclasses import replace
from functools import cache

import pytest

import zhushu
from zhushu.text.catalog import read_catalog
from zhushu.text.character_table import read_character_table
from zhushu.text.characters import HAN, count_special, name_entities
from zhushu.text.division import divide
from zhushu.text.folding import to_traditional
from zhushu.text.reading import read
from zhushu.text.sources import collect

pytestmark = pytest.mark.corpus


def test_every_edition_is_read_and_no_character_is_lost(shared, check_document):
    for row in read_catalog(shared / "corpus" / "catalog.tsv"):
        files = collect(row.path)
        document = read(files)
        check_document(document)
        source = "\n".join(file.content.decode() for file in files)
        if document.format == "plain":
            assert document.text == source
        else:
            source = re.sub(r"(?m)^#.*", "", source)
            assert len(HAN.findall(document.text)) == len(HAN.findall(source)) + source.count("&KR")
            assert not re.search(r"¶|<pb|&KR|\)\(|/", document.text)


@pytest.mark.parametrize(
    ("path", "chapters", "passages", "number", "opening"),
    [
        ("corpus/kanripo/KR1h0004", 20, 512, "1.2", "有子曰"),
        ("corpus/kanripo/KR1c0001", 30, 305, "161", "《鹿鳴》、燕群臣"),
        ("corpus/kanripo/KR1e0001", 12, 3526, "B1.1.4", "初，鄭武公"),
        ("corpus/plain/论语.txt", 20, 497, "2.1", "子曰：“为政以德"),
        ("eval/cases/maoshi-flat/classic.txt", 30, 305, "1.2", "《葛覃》"),
        ("eval/cases/zuozhuan-flat/classic.txt", 12, 3541, "1.2", "元年春王正月"),
    ],
)
def test_classics_are_citable(shared, check_classic, path, chapters, passages, number, opening):
    classic = divide(read(collect(shared / path)))
    check_classic(classic)
    assert (len(classic.chapters), len(classic.passages)) == (chapters, passages)
    assert classic.text.startswith(opening, next(p.start for p in classic.passages if p.number == number))


def test_kanripos_character_list_resolves_the_entities_it_has_a_form_for(shared):
    folder = shared / "corpus" / "kanripo"
    table = read_character_table((folder / "gaiji-charlist.txt").read_bytes())
    files = collect(folder / "KR1e0002")
    before, after = (count_special(read(files, characters=t).text).unencoded for t in (None, table))
    assert set(before) - set(after) == set(before) & set(map(name_entities, table)) != set()


@pytest.fixture(scope="module")
def glosses(shared):
    classic = divide(read(collect(shared / "corpus" / "plain" / "论语.txt")))

    @cache  # forms that read as the very same document need no second analysis
    def analyse(document):
        def bare(words):
            return re.sub(r"\W", "", words or "")

        found = zhushu.analyze(classic, document).glosses
        return [(g.kind, g.classic_start, bare(g.headword), bare(g.definition), bare(g.speaker)) for g in found]

    def of(content, folder):
        (folder / "commentary.txt").write_bytes(content)
        return analyse(replace(read(collect(folder / "commentary.txt")), encoding=""))

    return of


@pytest.fixture(scope="module")
def jizhu(shared):
    return (shared / "corpus" / "plain" / "论语集注.txt").read_text("utf-8")


@pytest.fixture(scope="module")
def expected(glosses, jizhu, tmp_path_factory):
    found = glosses(jizhu.encode(), tmp_path_factory.mktemp("original"))
    assert len(found) > 1500
    return found


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gb18030"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_each_encoding_and_line_end_gives_the_same_glosses(glosses, jizhu, expected, tmp_path, encoding, line_end):
    assert glosses(jizhu.replace("\n", line_end).encode(encoding), tmp_path) == expected


@pytest.mark.parametrize("encoding", ["gbk", "cp950"])
def test_a_narrow_encoding_gives_the_same_glosses_for_what_it_can_hold(glosses, jizhu, tmp_path, encoding):
    content = (to_traditional(jizhu) if encoding == "cp950" else jizhu).encode(encoding, "ignore")
    assert glosses(content, tmp_path) == glosses(content.decode(encoding).encode(), tmp_path)


def wrap(lines, width):
    return "\n".join(line[i : i + width] for line in lines for i in range(0, len(line) or 1, width))


FORMS = {
    "wrapped": lambda text: wrap(text.split("\n"), 38),
    "wrapped between blank lines": lambda text: wrap(text.replace("\n", "\n\n").replace(" ", "").split("\n"), 72),
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "indented": lambda text: re.sub(r"(?m)^[ \u3000]*", "\t", text),
    "flush": lambda text: re.sub(r"(?m)^[ \u3000]+", "", text),
    "ascii punctuation": lambda text: text.translate(str.maketrans("，。：；？！（）“”‘’", ",.:;?!()\"\"''")),
    "corner brackets": lambda text: text.translate(str.maketrans("“”‘’", "「」『』")),
    "title": lambda text: "论语集注\n（宋）朱熹 撰\n" + text,
    "contents": lambda text: "论语集注\n目录\n" + "\n".join(re.findall(r"(?m)^\w+第\w+$", text)) + "\n" + text,
}


@pytest.mark.parametrize("form", FORMS)
def test_each_layout_gives_the_same_glosses(glosses, jizhu, expected, tmp_path, form):
    found = glosses(FORMS[form](jizhu).encode(), tmp_path)
    assert set(found) ^ set(expected) == set()
    assert found == expected
