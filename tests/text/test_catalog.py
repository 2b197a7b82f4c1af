import pytest

from zhushu.text.catalog import CatalogRow, read_catalog
from zhushu.text.errors import InputError

ROWS = [
    ["path", "title", "edition", "author", "dynasty", "year", "classic"],
    ["texts\\a.txt", "論語", "", "", "周", "-400", ""],
    ["b.txt", "論語筆解", "四庫全書", '"韓愈,李翱"', "唐", "820", "論語"],
    [""] * 7,
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030", "cp950"])
@pytest.mark.parametrize(("delimiter", "top"), [("\t", ""), (",", "書目,,\r\n"), (";", "sep=;\r\n")])
def test_a_catalog_loads_as_excel_saves_it(tmp_path, encoding, delimiter, top):
    path = tmp_path / "catalog.csv"
    path.write_bytes((top + "\r\n".join(map(delimiter.join, ROWS))).encode(encoding))
    assert read_catalog(path) == [
        CatalogRow(tmp_path / "texts" / "a.txt", "論語", dynasty="周", year=-400),
        CatalogRow(tmp_path / "b.txt", "論語筆解", "四庫全書", "韓愈,李翱", "唐", 820, "論語"),
    ]


def test_columns_may_be_named_in_chinese_and_come_in_any_order(tmp_path):
    (tmp_path / "c.csv").write_text("年份,书名,备注, Path \n前400年,论语,略,a.txt\n", "utf-8")
    assert read_catalog(tmp_path / "c.csv") == [CatalogRow(tmp_path / "a.txt", "论语", year=-400)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("title\n論語", "no column named path"),
        ("path,title\n", "lists no editions"),
        ("path,year\na.txt,宋代", "Row 2 .* year “宋代”"),
        ("path,title\n,論語", "Row 2 .* needs a path"),
        ("path,author\na.txt,韓愈,李翱", "more cells"),
        ('path,title\na.txt,"論語\nb.txt,毛詩\n', "Row 2 .* quotation mark"),
        ("PK\x03\x04", "workbook"),
        ("", "empty"),
    ],
)
def test_a_faulty_catalog_is_refused_with_its_cause(tmp_path, content, message):
    (tmp_path / "c.csv").write_text(content, "utf-8")
    with pytest.raises(InputError, match=message):
        read_catalog(tmp_path / "c.csv")
