"""Turns an edition's text into HTML: escaped, in the right language, with unencoded characters made visible."""

import re
from collections.abc import Iterable
from html import escape

from django.utils.safestring import SafeString

from zhushu.text.characters import name_entities
from zhushu.text.folding import to_simplified, to_traditional

# How much of a text is looked at to tell its script.
_SCRIPT_SAMPLE = 120
_PRIVATE = re.compile("[\ue000-\uf8ff\U000f0000-\U0010fffd]")
_LINE_BREAK = re.compile(r"(?<!\s)\s*\n\s*")
_QUOTES = re.compile("[「」『』“”‘’]")
_TRIMMED = "，。、；：？！ \u3000"
_PARAGRAPH_END = tuple("。！？”」』）)】")


def language_of(text: str) -> str:
    """`zh-Hans` for simplified characters, else `zh-Hant`. It decides the font, and where punctuation sits."""
    sample = text[:_SCRIPT_SAMPLE]
    traditional = to_traditional(sample)
    if traditional == sample:
        return "zh-Hant"
    changed = sum(map(str.__ne__, sample, traditional)) - sum(map(str.__ne__, sample, to_simplified(sample)))
    return "zh-Hans" if changed > 0 else "zh-Hant"


def inline(text: str) -> SafeString:
    """On one line, with no element around it."""
    return SafeString(_PRIVATE.sub(_unencoded, escape(unwrap(text))))


def flowing(text: str) -> SafeString:
    """Like `inline`, but a line break that ends a paragraph is kept."""
    text = _LINE_BREAK.sub(lambda gap: "\n" if _ends_paragraph(gap) else _joint(gap), text) if "\n" in text else text
    return SafeString(_PRIVATE.sub(_unencoded, escape(text)).replace("\n", "<br>"))


def highlighted(text: str, spans: Iterable[tuple[int, int]], offset: int = 0) -> SafeString:
    """Like `inline`, with the spans in `<mark>`. They are in order, and count from `offset` at the text's start."""
    pieces, done = [], 0
    for start, end in spans:
        start, end = max(start - offset, done), min(end - offset, len(text))
        if start < end:
            pieces += [inline(text[done:start]), f"<mark>{inline(text[start:end])}</mark>"]
            done = end
    return SafeString("".join(pieces) + inline(text[done:]))


def abridged(text: str, most: int) -> str:
    """Its first and last words, as a subcommentary names a long stretch."""
    text = _QUOTES.sub("", unwrap(text)).strip(_TRIMMED)
    half = (most - 1) // 2
    return text if len(text) <= most else f"{text[:half].rstrip(_TRIMMED)}…{text[-half:].lstrip(_TRIMMED)}"


def tagged(html: str, text: str) -> SafeString:
    """The typeset form of a text, in the text face of its language."""
    return SafeString(f'<span class="text" lang="{language_of(text)}">{html}</span>')


def unwrap(text: str) -> str:
    return _LINE_BREAK.sub(_joint, text) if "\n" in text else text


def _ends_paragraph(gap: re.Match[str]) -> bool:
    return len(gap[0]) > 1 or gap.string.endswith(_PARAGRAPH_END, 0, gap.start())


def _joint(gap: re.Match[str]) -> str:
    """Chinese runs on across a line break; words in Latin letters need their space."""
    around = gap.string[gap.start() - 1 : gap.start()] + gap.string[gap.end() : gap.end() + 1]
    return " " if len(around) == 2 and around.isascii() else ""


def _unencoded(match: re.Match[str]) -> str:
    """A private-use character stays, since a reader may have its font. One that only we numbered has none."""
    name = name_entities(match[0])
    name, shown = (f"U+{ord(name):04X}", name) if name == match[0] else (escape(name), "〓")
    return f'<span class="unencoded" title="{name}">{shown}</span>'
