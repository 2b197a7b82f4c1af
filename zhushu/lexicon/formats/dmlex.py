"""DMLex 1.0 JSON. Only an example can name a source there, so each citation is an example under its sense."""

from collections.abc import Iterable, Iterator

from zhushu.lexicon.formats.streaming import json_pieces
from zhushu.lexicon.records import Lexicon, Record, place_of
from zhushu.library.models import Gloss

# A scheme must be a language tag.
_SCHEMES = {
    "fanqie": ("lzh-x-fanqie", "The two spellers of a 反切."),
    "homophone": ("lzh-x-zhiyin", "A character of the same sound (直音)."),
    "tone": ("lzh-x-tone", "One of the four tones: 平, 上, 去 or 入."),
    "middle_chinese": ("ltc", "The reading in Middle Chinese."),
}
_KINDS = {
    "meaning": "A sense, a function, or who or what a name is.",
    "sound": "A reading.",
    "form": "Another written form, a loan, a variant reading or an emendation.",
}


def write_dmlex(lexicon: Lexicon) -> Iterator[str]:
    yield from json_pieces(
        {
            "title": "Zhushu lexicon",
            "uri": f"{lexicon.origin}/",
            "langCode": "lzh",
            "definitionTypeTags": [{"tag": kind, "description": text} for kind, text in _KINDS.items()],
            "labelTags": [{"tag": state} for state in Gloss.Review.values if state != Gloss.Review.REJECTED],
            "transcriptionSchemeTags": [{"tag": tag, "description": text} for tag, text in _SCHEMES.values()],
            "sourceIdentityTags": map(_source, lexicon.editions),
            "entries": map(_entry, lexicon.entries),
        }
    )
    yield "\n"


def _source(edition: Record) -> Record:
    facts = [edition[name] for name in ("title", "label", "author", "dynasty", "year", "terms_of_use")]
    description = "; ".join(str(fact) for fact in (*facts, f"SHA-256 {edition['checksum']}") if fact is not None)
    return {"tag": edition["id"], "description": description, "sameAs": [edition["url"]]}


def _entry(entry: Record) -> Record:
    readings = dict.fromkeys(
        tuple((tag, reading[part]) for part, (tag, _) in _SCHEMES.items() if reading[part])
        for reading in entry["readings"]
    )
    return {
        "id": entry["id"],
        "headword": entry["headword"],
        "pronunciations": [
            {"transcriptions": [{"text": text, "scheme": tag} for tag, text in reading]}
            for reading in readings
            if reading
        ],
        "senses": map(_sense, entry["senses"]),
    }


def _sense(sense: Record) -> Record:
    definitions = [{"text": sense["definition"], "definitionType": sense["kind"]}] if sense["definition"] else []
    return {"id": sense["id"], "definitions": definitions, "examples": _examples(sense["citations"])}


def _examples(citations: Iterable[Record]) -> Iterator[Record]:
    """An example's text tells it from its fellows, so it names the edition; exact repeats there share one."""
    examples: dict[str, Record] = {}
    for citation in citations:
        text = f"{citation['quotation']}【{citation['edition']}：{citation['statement']}】"
        source = f"{citation['ref']}; {citation['commentator']}; {place_of(citation)}; {citation['url']}"
        if text in examples:
            examples[text]["sourceElaboration"] += f" | {source}"
            continue
        start, end = (citation[name] - citation["quotation_start"] for name in ("classic_start", "classic_end"))
        examples[text] = {
            "text": text,
            "headwordMarkers": [{"startIndex": start, "endIndex": end}],
            "sourceIdentity": citation["edition"],
            "sourceElaboration": source,
            "labels": [citation["review"]],
        }
    yield from examples.values()
