"""TEI Lex-0. Meanings are senses; readings and other written forms are forms; each holds its citations."""

import re
from collections.abc import Iterator

from zhushu import __version__
from zhushu.analysis import ANALYSER_VERSION
from zhushu.lexicon.records import READING_PARTS, Lexicon, Record

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
_SPECIAL = re.compile('[&<>"\x00-\x1f\ufffe\uffff]')
_NOT_IN_A_NAME = re.compile(r"[^A-Za-z0-9\u4e00-\u9fa5-]")


def write_tei(lexicon: Lexicon) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<TEI xmlns="http://www.tei-c.org/ns/1.0" type="lex-0">\n'
    yield from _header(lexicon)
    yield "<text><body>\n"
    empty = True
    for entry in lexicon.entries:
        empty = False
        yield from _entry(entry)
    if empty:
        yield "<p>No gloss meets the selection.</p>\n"  # a body may not be empty
    yield "</body></text>\n</TEI>\n"


def _escape(text: object) -> str:
    """XML cannot hold a control character even by reference, so it becomes U+FFFD and offsets still hold."""
    return _SPECIAL.sub(lambda match: _ESCAPES.get(match[0], "\ufffd"), str(text))


def _tag(opening: str, text: object) -> str:
    """An element with its literal attributes, or nothing if it would be empty."""
    return "" if text is None or text == "" else f"<{opening}>{_escape(text)}</{opening.partition(' ')[0]}>"


def _date(year: int | None, kind: str) -> str:
    if not year:  # XML Schema has no year 0
        return ""
    return f'<date type="{kind}" when="{"-" if year < 0 else ""}{abs(year):04}">{year}</date>'


def _edition_id(slug: str) -> str:
    return "edition." + _NOT_IN_A_NAME.sub(lambda match: f"_{ord(match[0]):x}_", slug)


def _header(lexicon: Lexicon) -> Iterator[str]:
    yield (
        '<teiHeader><fileDesc><titleStmt><title type="full">Zhushu lexicon</title></titleStmt>\n'
        f"<publicationStmt>{_tag('publisher', lexicon.origin)}<availability>"
        "<p>Each source's terms of use, where known, are given with it.</p></availability></publicationStmt>\n"
    )
    if lexicon.editions:
        yield '<sourceDesc><listBibl type="corpora">\n'
        yield from map(_edition, lexicon.editions)
        yield "</listBibl></sourceDesc>"
    yield (
        f"</fileDesc>\n<encodingDesc><p>Written by Zhushu {__version__}, analyser {ANALYSER_VERSION}.</p>"
        "</encodingDesc>\n<profileDesc><langUsage>"
        '<language role="objectLanguage" ident="lzh">Literary Chinese</language>'
        '<language role="workingLanguage" ident="lzh">Literary Chinese</language>'
        "</langUsage></profileDesc></teiHeader>\n"
    )


def _edition(edition: Record) -> str:
    terms = _tag("p", edition["terms_of_use"])
    parts = (
        _tag("title", edition["title"]),
        _tag("author", edition["author"]),
        _tag("edition", edition["label"]),
        _date(edition["year"], "work"),
        _tag('note type="dynasty"', edition["dynasty"]),
        _tag('idno type="SHA-256"', edition["checksum"]),
        _tag('idno type="URI"', edition["url"]),
        f"<availability>{terms}</availability>" if terms else "",
    )
    return f'<bibl xml:id="{_edition_id(edition["id"])}">{"".join(parts)}</bibl>\n'


def _entry(entry: Record) -> Iterator[str]:
    yield f'<entry xml:id="{entry["id"]}" xml:lang="lzh" type="mainEntry">'
    yield f'<form type="lemma">{_tag("orth", entry["headword"])}</form>'
    yield "".join(f'<form type="variant">{_tag("orth", form)}</form>' for form in entry["forms"]) + "\n"
    readings = {reading["sense"]: reading for reading in entry["readings"]}
    for sense in entry["senses"]:
        if sense["kind"] == "meaning":
            name, attributes, said = "sense", "", _tag("def", sense["definition"])
        elif sense["kind"] == "sound":
            parts = (_tag(f'pron notation="{part}"', readings[sense["id"]][part]) for part in READING_PARTS)
            name, attributes, said = "form", ' type="reading"', _tag("pron", sense["definition"]) + "".join(parts)
        else:
            name, attributes, said = "form", ' type="variant" subtype="gloss"', _tag("orth", sense["definition"])
        yield f'<{name} xml:id="{sense["id"]}"{attributes}>{said}\n'
        yield from map(_citation, sense["citations"])
        yield f"</{name}>\n"
    yield "</entry>\n"


def _citation(citation: Record) -> str:
    """The words of the classic, and within them the commentary's statement with its own source."""
    source = (
        _tag("title", citation["commentary"]),
        _tag("edition", citation["edition_label"]),
        _tag('author role="commentator"', citation["commentator"]),
        _date(citation["commentator_year"], "commentator"),
        _date(citation["year"], "work"),
        _tag('citedRange unit="juan"', citation["juan"]),
        _tag('citedRange unit="page"', citation["page"]),
        f'<citedRange unit="character" from="{citation["start"]}" to="{citation["end"]}"/>',
        _tag('idno type="URI"', citation["url"]),
        _tag('note type="layer"', citation["layer"]),
        _tag('note type="speaker"', citation["speaker"]),
        _tag('note type="review"', citation["review"]),
    )
    return (
        f'<cit type="example">{_tag("quote", citation["quotation"])}'
        f'<bibl corresp="#{_edition_id(citation["classic"])}">{_escape(citation["ref"])}</bibl>'
        f'<cit type="example" subtype="gloss" cert="{citation["confidence"]}">{_tag("quote", citation["statement"])}'
        f'<bibl corresp="#{_edition_id(citation["edition"])}">{"".join(source)}</bibl></cit></cit>\n'
    )
