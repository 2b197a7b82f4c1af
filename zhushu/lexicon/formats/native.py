"""The `zhushu-lexicon` JSON, and its entries alone as JSON Lines."""

from collections.abc import Iterator

from zhushu import __version__
from zhushu.analysis import ANALYSER_VERSION
from zhushu.lexicon.formats.streaming import json_pieces
from zhushu.lexicon.records import FORMAT, VERSION, Lexicon


def write_json(lexicon: Lexicon) -> Iterator[str]:
    yield from json_pieces(
        {
            "format": FORMAT,
            "version": VERSION,
            "generator": f"Zhushu {__version__}",
            "analyser": ANALYSER_VERSION,
            "selection": lexicon.choices,
            "editions": iter(lexicon.editions),
            "entries": lexicon.entries,
        }
    )
    yield "\n"


def write_jsonl(lexicon: Lexicon) -> Iterator[str]:
    for entry in lexicon.entries:
        yield from json_pieces(entry, newline="")
        yield "\n"
