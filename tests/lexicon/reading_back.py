"""Reads each export format back as its users would, and gives its citations in one form."""

import csv
import io
import json
import re
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from zhushu.lexicon.exporting import export_lexicon
from zhushu.lexicon.selection import Selection

ORIGIN = "https://zhushu.example"
TEI = "{http://www.tei-c.org/ns/1.0}"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


class Cited(NamedTuple):
    id: str
    headword: str
    sense: str
    statement: str
    start: int
    end: int


def exported(format="json", **choices):
    return b"".join(export_lexicon(format, Selection(**choices), ORIGIN))


def lexicon(**choices):
    return json.loads(exported(**choices))


def citations(document):
    return [c for entry in document["entries"] for sense in entry["senses"] for c in sense["citations"]]


def id_in(url):
    return unquote(url).partition("/commentaries/")[2].replace("/glosses/", "/")


def from_json(document):
    return [
        Cited(c["id"], entry["headword"], sense["id"], c["statement"], c["start"], c["end"])
        for entry in document["entries"]
        for sense in entry["senses"]
        for c in sense["citations"]
    ]


def from_jsonl(content):
    return from_json({"entries": map(json.loads, content.decode().splitlines())})


def csv_rows(content):
    return csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))


def from_csv(content):
    def text(cell):
        return cell.removeprefix("'")

    return [
        Cited(text(r["id"]), text(r["headword"]), r["sense_id"], text(r["statement"]), int(r["start"]), int(r["end"]))
        for r in csv_rows(content)
    ]


def from_tei(root):
    found = []
    for entry in root.iter(f"{TEI}entry"):
        headword = entry.findtext(f"{TEI}form/{TEI}orth")
        for cit in entry.iterfind(f"*/{TEI}cit/{TEI}cit"):
            span = cit.find(f"{TEI}bibl/{TEI}citedRange[@unit='character']")
            name, sense = id_in(cit.findtext(f"{TEI}bibl/{TEI}idno")), cit.getparent().getparent().get(XML_ID)
            statement = cit.findtext(f"{TEI}quote")
            found.append(Cited(name, headword, sense, statement, int(span.get("from")), int(span.get("to"))))
    return found


def parse_tei(content):
    return etree.fromstring(content, etree.XMLParser(huge_tree=True))


def check_dmlex(document, expected):
    """It has no offsets, but must name every citation under its sense, and keep the rules that its schema cannot."""
    statements = {cited.id: cited.statement for cited in expected}
    sources = {tag["tag"] for tag in document["sourceIdentityTags"]}
    found, ids = [], []
    for entry in document["entries"]:
        ids += [entry["id"], *(sense["id"] for sense in entry["senses"])]
        for sense in entry["senses"]:
            assert len({example["text"] for example in sense["examples"]}) == len(sense["examples"])
            for example in sense["examples"]:
                assert example["sourceIdentity"] in sources
                for url in re.findall(r"https?://\S+/glosses/\S+", example["sourceElaboration"]):
                    assert id_in(url).startswith(example["sourceIdentity"] + "/")
                    assert statements[id_in(url)] in example["text"]
                    found.append((id_in(url), sense["id"]))
    assert len(set(ids)) == len(ids)
    assert sorted(found) == sorted((cited.id, cited.sense) for cited in expected)


def check_annotations(document, text, classic_text):
    """The rules of the Web Annotation data model that apply, and that each selector selects what it quotes."""
    assert document["@context"][0] == "http://www.w3.org/ns/anno.jsonld"
    assert (document["type"], document["first"]["type"]) == ("AnnotationCollection", "AnnotationPage")
    items = document["first"]["items"]
    assert len({item["id"] for item in items}) == len(items) == document["total"]
    for item in items:
        assert item["type"] == "Annotation"
        position, quote = item["target"]["selector"]
        assert text[position["start"] : position["end"]] == quote["exact"] != ""
        for body in item["body"]:
            if body["type"] == "SpecificResource":
                assert 0 <= body["selector"]["start"] < body["selector"]["end"] <= len(classic_text)
            else:
                assert isinstance(body["value"], str)
    return items
