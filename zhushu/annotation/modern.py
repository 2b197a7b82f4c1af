"""The numbered notes of modern annotated editions: ①社（shè）：古代祭祀土地神的场所。"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from zhushu.text.characters import HAN_RANGES
from zhushu.text.document import Span

_NUMBER = re.compile(r"[①-⒛㉑-㉟㊱-㊿❶-❿]|[\[［〔(（][0-9０-９]{1,3}[\]］〕)）]")
_FULL_WIDTH = str.maketrans(",;:?!()『』", "，；：？！（）‘’")
_SAYS = tuple("曰云说說问問按案注")

# These are slow to compile and most books have no numbered notes, so they are compiled when first used.
_HAN, _LATIN = f"[{HAN_RANGES}]", "A-Za-zÀ-ɏɑɡḿǹ\u0300-\u030c"
_PINYIN = rf"[(（][ 音读讀]{{0,2}}([{_LATIN}][{_LATIN} '’1-5]{{0,30}})[^()（）\n]{{0,8}}[)）]"
_ENTRY = (
    rf"(?:(?P<number>{_NUMBER.pattern})|\A|(?<=[。.；;\n]))\s{{0,9}}[“「\"]?"
    rf"(?P<word>(?:{_HAN} {{0,9}}(?:{_PINYIN})?){{1,8}})[”」\"]? {{0,9}}[：:]\s{{0,9}}"
)
_SPELLED = rf"([{HAN_RANGES} ]+)(?:{_PINYIN})?"
_READ = rf"[音读讀] ?([{_LATIN}][{_LATIN} ]{{0,20}}){_HAN}?[，,。.；; ]*"
_OTHER_FORM = (
    r"(?:^|(?<=[，,。.；;]))(?:[同通]|(?P<variant>[一或又]本?作|本作)) ?[“「\"‘『']?"
    rf"(?P<word>{_HAN}{{1,2}})(?=[”」\"’』'，,。.；;(（]|$)"
)
_ITEM_END = rf"{_NUMBER.pattern}|\n|【"
_LOOSE_SPACE = rf"(?<![{_LATIN}])\s|\s(?![{_LATIN}])"


class Part(NamedTuple):
    """One thing that an entry says, of `size` characters of its headword from the `first`."""

    formula: str
    definition: Span
    first: int
    size: int


class Entry(NamedTuple):
    word: str
    start: int
    end: int
    parts: tuple[Part, ...]


def has_numbers(source: str) -> bool:
    return _NUMBER.search(source) is not None


def follows_number(source: str, start: int) -> bool:
    before = source[max(0, start - 12) : start].rstrip()
    return any(number.end() == len(before) for number in _NUMBER.finditer(before))


def printed(definition: str) -> str:
    """A definition's full wording, unwrapped and with one style of punctuation."""
    marks = iter("“”" * len(definition))
    text = re.sub('[“”「」"]', lambda _: next(marks), definition).translate(_FULL_WIDTH)
    return re.sub(rf"(?<![0-9{_LATIN}])\.|\.(?![0-9{_LATIN}])", "。", re.sub(_LOOSE_SPACE, "", text))


def find_entries(source: str, start: int, end: int, *, numbered: bool) -> Iterator[Entry]:
    """The entries of a note, with offsets in `source`. `numbered` says that a number or a call leads to its start."""
    text = source[start:end]
    if not (numbered or _NUMBER.search(text)) or ("：" not in text and ":" not in text):
        return
    heads: list[re.Match[str]] = []
    for head in re.finditer(_ENTRY, text):
        opens = head["number"] or (numbered and head.start() == 0)
        if (opens or (heads and len(head["word"]) <= 4)) and not head["word"].endswith(_SAYS[: 2 if opens else None]):
            heads.append(head)
    for head, following in zip(heads, [*heads[1:], None], strict=False):
        limit = following.start() if following else len(text)
        stop = re.compile(_ITEM_END).search(text, head.end(), limit)
        body = text[head.end() : stop.start() if stop else limit].rstrip().rstrip("。.；;")
        if body:
            word, parts = _parts(head, body, start)
            yield Entry(word, start + head.start("word"), start + head.end() + len(body), parts)


def _parts(head: re.Match[str], body: str, base: int) -> tuple[str, tuple[Part, ...]]:
    word, parts = "", []
    for piece in re.compile(_SPELLED).finditer(head.string, *head.span("word")):
        characters = piece[1].replace(" ", "")
        word += characters
        if piece[2]:
            syllables = len(re.findall(r"[^b-df-hj-np-tw-z '’1-5]+", piece[2].strip().lower()))
            size = max(1, min(syllables, len(characters)))
            spelling = Span(base + piece.start(2), base + piece.start(2) + len(piece[2].rstrip()))
            parts.append(Part("modern-pinyin", spelling, len(word) - size, size))
    first = base + head.end()
    reading = re.match(_READ, body)
    if reading:
        spelling = Span(first + reading.start(1), first + reading.start(1) + len(reading[1].rstrip()))
        parts.append(Part("modern-pinyin", spelling, 0, len(word)))
        first, body = first + reading.end(), body[reading.end() :]
    other = re.search(_OTHER_FORM, body)
    if other:
        form = Span(first + other.start("word"), first + other.end("word"))
        parts.append(Part("modern-variant" if other["variant"] else "modern-loan", form, 0, len(word)))
    if body and not (other and other.start() == 0 and len(body) - other.end() <= 1):
        parts.append(Part("modern", Span(first, first + len(body)), 0, len(word)))
    return word, tuple(parts)
