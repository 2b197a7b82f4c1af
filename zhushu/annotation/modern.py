"""The numbered notes of modern annotated editions: ①社（shè）：古代祭祀土地神的场所。"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from zhushu.text.characters import HAN_RANGES
from zhushu.text.document import Span

_NUMBER = r"[①-⒛㉑-㉟㊱-㊿❶-❿]|[\[［〔(（][0-9０-９]{1,3}[\]］〕)）]"
_LATIN = "A-Za-zÀ-ɏɑɡḿǹ\u0300-\u030c"
_PINYIN = rf"[(（][ 音读讀]{{0,2}}(?P<pinyin>[{_LATIN}][{_LATIN} '’1-5]{{0,30}})[^()（）\n]{{0,8}}[)）]"
_ENTRY = re.compile(
    rf"(?:(?P<number>{_NUMBER})|\A|(?<=[。.；;\n]))\s{{0,9}}[“「\"]?"
    rf"(?P<word>(?:[{HAN_RANGES}] {{0,9}}(?:{_PINYIN.replace('?P<pinyin>', '?:')})?){{1,8}})[”」\"]? {{0,9}}[：:]\s{{0,9}}"
)
_SPELLED = re.compile(rf"(?P<characters>[{HAN_RANGES} ]+)(?:{_PINYIN})?")
_ITEM_END = re.compile(rf"{_NUMBER}|\n|【")
_NUMBERED = re.compile(rf"(?:{_NUMBER})\s*$")
_LOOSE_SPACE = re.compile(rf"(?<![{_LATIN}])\s|\s(?![{_LATIN}])")
_FULL_WIDTH = str.maketrans(",;:?!()『』", "，；：？！（）‘’")
_SAYS = tuple("曰云说說问問按案注")
_READ = re.compile(rf"[音读讀] ?(?P<pinyin>[{_LATIN}][{_LATIN} ]{{0,20}})[{HAN_RANGES}]?[，,。.；; ]*")
_LOAN = re.compile(
    rf"(?:^|(?<=[，,。.；;]))[同通] ?[“「\"‘『']?(?P<word>[{HAN_RANGES}]{{1,2}})(?=[”」\"’』'，,。.；;(（]|$)"
)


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


def follows_number(source: str, start: int) -> bool:
    return _NUMBERED.search(source, max(0, start - 12), start) is not None


def printed(definition: str) -> str:
    """A definition's full wording, unwrapped and with one style of punctuation."""
    marks = iter("“”" * len(definition))
    text = re.sub('[“”「」"]', lambda _: next(marks), definition).translate(_FULL_WIDTH)
    return re.sub(rf"(?<![0-9{_LATIN}])\.|\.(?![0-9{_LATIN}])", "。", _LOOSE_SPACE.sub("", text))


def find_entries(source: str, start: int, end: int, *, numbered: bool) -> Iterator[Entry]:
    """The entries of a note, with offsets in `source`. `numbered` says that a number or a call leads to its start."""
    text = source[start:end]
    heads: list[re.Match[str]] = []
    for head in _ENTRY.finditer(text):
        opens = head["number"] or (numbered and head.start() == 0)
        if (opens or (heads and len(head["word"]) <= 4)) and not head["word"].endswith(_SAYS[: 2 if opens else None]):
            heads.append(head)
    for head, following in zip(heads, [*heads[1:], None], strict=False):
        limit = following.start() if following else len(text)
        stop = _ITEM_END.search(text, head.end(), limit)
        body = text[head.end() : stop.start() if stop else limit].rstrip().rstrip("。.；;")
        if body:
            word, parts = _parts(head, body, start)
            yield Entry(word, start + head.start("word"), start + head.end() + len(body), parts)


def _parts(head: re.Match[str], body: str, base: int) -> tuple[str, tuple[Part, ...]]:
    word, parts = "", []
    for piece in _SPELLED.finditer(head.string, *head.span("word")):
        characters = piece["characters"].replace(" ", "")
        word += characters
        if piece["pinyin"]:
            syllables = len(re.findall(r"[^b-df-hj-np-tw-z '’1-5]+", piece["pinyin"].strip().lower()))
            size = max(1, min(syllables, len(characters)))
            spelling = Span(base + piece.start("pinyin"), base + piece.start("pinyin") + len(piece["pinyin"].rstrip()))
            parts.append(Part("modern-pinyin", spelling, len(word) - size, size))
    first = base + head.end()
    reading = _READ.match(body)
    if reading:
        spelling = Span(
            first + reading.start("pinyin"), first + reading.start("pinyin") + len(reading["pinyin"].rstrip())
        )
        parts.append(Part("modern-pinyin", spelling, 0, len(word)))
        first, body = first + reading.end(), body[reading.end() :]
    loan = _LOAN.search(body)
    if loan:
        parts.append(Part("modern-loan", Span(first + loan.start("word"), first + loan.end("word")), 0, len(word)))
    if body and not (loan and loan.start() == 0 and len(body) - loan.end() <= 1):
        parts.append(Part("modern", Span(first, first + len(body)), 0, len(word)))
    return word, tuple(parts)
