"""The export formats by name. Their writers are the modules here; this list needs no Django, so `--help` is quick."""

from typing import NamedTuple


class Format(NamedTuple):
    media_type: str
    suffix: str


LEXICON_FORMATS = {
    "json": Format("application/json", ".json"),
    "jsonl": Format("application/x-ndjson", ".jsonl"),
    "csv": Format("text/csv; charset=utf-8", ".csv"),
    "dmlex": Format("application/json", ".dmlex.json"),
    "tei": Format("application/tei+xml", ".xml"),
}
# Each of these is of one edition.
CORPUS_FORMATS = {
    "annotations": Format('application/ld+json; profile="http://www.w3.org/ns/anno.jsonld"', ".jsonld"),
    "pairs": Format("text/tab-separated-values; charset=utf-8", ".tsv"),
    "text": Format("text/plain; charset=utf-8", ".txt"),
}
