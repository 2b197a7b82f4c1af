import struct

import pytest

from zhushu.text import limits
from zhushu.text.errors import InputError
from zhushu.text.reading import read
from zhushu.text.sources import collect


@pytest.fixture
def saved(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return path

    return save


@pytest.mark.parametrize("names", [["卷2", "卷10"], ["卷二", "卷九", "卷十", "卷二十一"], ["卷上", "卷中", "卷下"]])
def test_a_folder_is_read_in_the_order_of_its_juan(saved, names):
    for name in names:
        folder = saved(f"論語/{name}.txt", name.encode()).parent
    for other in ("Readme.md", ".DS_Store", "cover.png", "~$卷一.docx", ".git/a.txt"):
        saved(f"論語/{other}", b"x")
    document = read(collect(folder))
    assert (document.title, document.text.split()) == ("論語", names)


def test_a_zip_gives_what_its_folder_gives(saved, zip_of):
    members = {f"KR/KR_00{n}.txt": f"#+TITLE: 論語\n<pb:KR_W_00{n}-1a>¶\n子曰(注/{n})¶\n".encode() for n in (2, 1)}
    for name, content in members.items():
        folder = saved(name, content).parent
    extras = {"KR/Readme.org": b"x", "__MACOSX/KR/._KR_001.txt": b"\0\5"}
    assert read(collect(saved("KR.zip", zip_of(members | extras)))) == read(collect(folder))


def test_an_archive_writes_nothing(saved, zip_of, tmp_path):
    path = saved("inner/a.zip", zip_of({"../out.txt": "子曰", f"{tmp_path}/absolute.txt": "有子曰"}))
    assert sorted(read(collect(path)).text.split()) == ["子曰", "有子曰"]
    assert set(tmp_path.rglob("*")) == {path.parent, path}


def test_a_member_cannot_unpack_to_more_than_it_declares(saved, zip_of):
    content = zip_of({"a.txt": bytes(100_000)}).replace(struct.pack("<I", 100_000), struct.pack("<I", 10))
    with pytest.raises(InputError, match="damaged"):
        collect(saved("a.zip", content))


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_FILE_BYTES", "larger"), ("MAX_UNPACKED_BYTES", "unpacked"), ("MAX_FILES", "files")]
)
def test_input_past_a_limit_is_refused(saved, zip_of, monkeypatch, limit, message):
    members = {f"book/{n}.txt": "子曰".encode() for n in range(4)}
    for name, content in members.items():
        folder = saved(name, content).parent
    monkeypatch.setattr(limits, limit, 3)
    for path in (folder, saved("a.zip", zip_of(members))):
        with pytest.raises(InputError, match=message):
            collect(path)


def test_sources_without_text_are_refused(saved, zip_of, tmp_path):
    cases = {
        tmp_path / "missing.txt": "does not exist",
        saved("scans/1.png", b"x").parent: "no text files",
        saved("nested.zip", zip_of({"a.zip": zip_of({"a.txt": "子曰"})})): "no text files",
        saved("cut.zip", zip_of({"a.txt": "子曰"})[:-30]): "damaged",
        saved("a.odt", zip_of({"mimetype": "x", "content.xml": "<a/>"})): "OpenDocument",
        saved("a.xlsx", zip_of({"[Content_Types].xml": "<a/>"})): "not a Word document",
    }
    for path, message in cases.items():
        with pytest.raises(InputError, match=message):
            read(collect(path))
