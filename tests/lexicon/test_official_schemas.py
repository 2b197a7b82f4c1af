"""Every format validates against its schema, for the whole catalog and for the edge cases."""

import csv
import json
import subprocess
import sys

import jsonschema_rs
import pytest
from lxml import etree

from tests.lexicon import reading_back as back
from zhushu.lexicon.records import SCHEMA_FILE
from zhushu.text.characters import HAN

pytestmark = pytest.mark.corpus

# One process for many commands, since starting Zhushu takes longer than a small export.
RUN_EACH = "import json, sys; from zhushu.platform.cli import main; sys.exit(max(map(main, json.load(sys.stdin))))"


def validate(document, schema_file):
    jsonschema_rs.validate(json.loads(schema_file.read_bytes()), document, validate_formats=True)


def validate_dmlex(document, shared):
    validate(document, shared / "schemas" / "dmlex_no-crosslingual.schema.json")


def validate_tei(root, shared):
    etree.RelaxNG(etree.parse(shared / "schemas" / "TEILex0.rng")).assertValid(root)
    ids = [element.get(back.XML_ID) for element in root.iter() if element.get(back.XML_ID)]
    assert len(set(ids)) == len(ids)
    assert {bibl.get("corresp", "#")[1:] for bibl in root.iter(f"{back.TEI}bibl")} <= {"", *ids}


@pytest.mark.parametrize("choices", [{}, {"terms": ("龘",)}], ids=["awkward", "empty"])
def test_odd_and_empty_lexicons_validate(awkward_library, shared, choices):
    validate_dmlex(json.loads(back.exported("dmlex", **choices)), shared)
    validate_tei(back.parse_tei(back.exported("tei", **choices)), shared)


@pytest.fixture(scope="module")
def export(catalog_library, tmp_path_factory):
    target = tmp_path_factory.mktemp("export") / "lexicon"

    def run(format):
        catalog_library.run("export", "--format", format, "--output", target)
        return target.read_bytes()

    yield run
    target.unlink(missing_ok=True)


@pytest.fixture(scope="module")
def texts(catalog_library):
    return dict(catalog_library.sql("select slug, content from library_edition join library_text on id = edition_id"))


@pytest.fixture(scope="module")
def cited(export):
    """The catalog's citations, from a JSON export that is valid."""
    document = json.loads(export("json"))
    validate(document, SCHEMA_FILE)
    assert len(document["editions"]) == 22
    return back.from_json(document)


def test_each_citations_offsets_select_exactly_its_statement_in_the_stored_source(cited, texts, catalog_library):
    [(glosses,)] = catalog_library.sql("select count(*) from library_gloss")
    assert len({citation.id for citation in cited}) == len(cited) == glosses > 50_000
    assert [c for c in cited if texts[c.id.partition("/")[0]][c.start : c.end] != c.statement] == []


def test_the_catalog_as_json_lines(export, cited):
    assert back.from_jsonl(export("jsonl")) == cited


def test_the_catalog_as_csv(export, cited):
    assert back.from_csv(export("csv")) == cited


def test_the_catalog_as_dmlex(export, cited, shared):
    document = json.loads(export("dmlex"))
    validate_dmlex(document, shared)
    back.check_dmlex(document, cited)


def test_the_catalog_as_tei(export, cited, shared):
    root = back.parse_tei(export("tei"))
    validate_tei(root, shared)
    assert back.from_tei(root) == cited


def test_every_commentary_as_annotations_and_as_sentence_pairs(catalog_library, texts, tmp_path):
    bases = dict(
        catalog_library.sql("select e.slug, b.slug from library_edition e join library_edition b on b.id = e.base_id")
    )
    commands = [
        ["export", "--commentary", slug, "--format", format, "--output", str(tmp_path / f"{slug}.{format}")]
        for slug in bases
        for format in ("annotations", "pairs")
    ]
    command = [sys.executable, "-c", RUN_EACH]
    subprocess.run(command, input=json.dumps(commands), text=True, env=catalog_library.environment, check=True)
    assert len(bases) == 19
    for slug, base in bases.items():
        annotations = tmp_path / f"{slug}.annotations"
        back.check_annotations(json.loads(annotations.read_bytes()), texts[slug], texts[base])
        annotations.unlink()
        with (tmp_path / f"{slug}.pairs").open(encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file, dialect="excel-tab"))
        assert any(row["kind"] == "1-to-1" for row in rows)
        for row in (row for row in rows if row["kind"] == "1-to-1"):
            assert HAN.findall(row["commentary"]) == HAN.findall(texts[slug], int(row["start"]), int(row["end"]))
            assert HAN.findall(row["classic"]) == HAN.findall(
                texts[base], int(row["classic_start"]), int(row["classic_end"])
            )
