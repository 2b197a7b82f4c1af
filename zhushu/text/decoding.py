"""Turns bytes into text. Legacy Chinese encodings accept each other's bytes, so they are judged by what comes out."""

import codecs
import math
import re
from collections import Counter
from functools import reduce
from typing import NamedTuple

from zhushu.text.characters import HAN
from zhushu.text.document import SourceFile
from zhushu.text.errors import DoubtfulEncodingError, EncodingError, InputError, Wording
from zhushu.text.folding import fold_graphic

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    b"\x84\x31\x95\x33": "gb18030",
}
_CANDIDATES = ("gb18030", "cp950", "utf-8", "utf-16-le", "utf-16-be")
# Files labelled with the narrow name are nearly always in the wider encoding.
_WIDER = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "utf-8-sig": "utf-8", "utf-16": "utf-16-le"}
_DECLARATION = re.compile(rb"(?:encoding|charset|coding)[=:] ?[\"']?([\w-]{1,20})")
_CONTROL = re.compile("[\0-\x08\x0e-\x1a\x1c-\x1f]")
_STRAY = re.compile("[\0-\x08\x0b-\x1f\x85\u200b\u2028\u2029\ufeff\ufffe\uffff]")
_FREQUENT = frozenset(
    "，。、；：？！“”「」『』《》（）【】○\u3000之不也而以其人曰者為子有於于則所故言是無此一二三四五六七八九十公王君大小上下中"
    "天矣可與知云文事國侯自如何得行道非能在謂禮者皆然若將乃使及至德民義正注註疏傳箋經詩書論語孔孟學時亦說樂乎仁心"
    "見未必明欲從我吾夫焉哉年月日春秋齊晉楚鄭宋周魯衛唐漢魏師臣父母氏名音反同本又作後后先生死出入用問對善好相成"
    "今古既猶即已主家位命方地物身士聖賢孝弟信思過教政治立少多長當取求聞來去聲平字章篇卷第集解朱的了這他們個"
)
# The log probability of one character of each class in a Chinese text: the class's share over its size.
_ASCII, _OFTEN, _COMMON, _RARE, _JUNK = (math.log(p) for p in (1 / 50, 0.6 / 300, 0.36 / 5000, 0.04 / 30000, 1e-8))
# The lead in log probability that settles the choice. Lower would ask less often on tiny files, and guess more.
_DECISIVE = 9.0
# Real texts average about -7.5 a Chinese character and misread ones below -11.
_PLAUSIBLE = -10.5
_SAMPLE_BYTES = 16_000
_READING_LENGTH = 80
_UTF8_PROOF = 8  # this many Chinese characters in valid UTF-8 do not arise by chance, whatever the user said
_CONTROL_SHARE = 0.01  # above this a file is binary; below, it is text with stray bytes
_WINDOWS = "zhushu-windows"
# The lead bytes of CP950's user-defined areas, each with the private-use code point at which Windows begins it.
_USER_DEFINED = ((0xFA, 0xFE, 0xE000), (0x8E, 0xA0, 0xE311), (0x81, 0x8D, 0xEEB8), (0xC6, 0xC8, 0xF6B1 - 63))


class Decoded(NamedTuple):
    text: str  # with LF line ends and no byte-order mark
    encoding: str


def decode(file: SourceFile, encoding: str | None = None, *, likely: str = "") -> Decoded:
    """`encoding` is the user's word, which only proof in the bytes overrules. `likely` only settles a doubt."""
    named = _codec(encoding) if encoding else ""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if file.content.startswith(mark)), "")
    chosen = marked or ("utf-8" if _is_utf8(file.content, bool(named)) else named) or _guess(file, likely)
    try:
        text = file.content.decode(chosen, _WINDOWS if chosen in ("cp950", "gb18030") else "strict")
        text.encode()  # a few codecs let lone surrogates through
    except UnicodeError as error:
        raise EncodingError(
            "{name} is not valid {encoding}{where}. It is damaged, mixes encodings or is in another one: "
            "open it in an editor and save it as UTF-8.",
            name=file.name,
            encoding=chosen,
            where=_where(file.content, chosen, error),
        ) from error
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    sample = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(sample)) > max(1, _CONTROL_SHARE * len(sample)):
        raise _binary(file)
    return Decoded(normalize_lines(text), chosen)


def normalize_lines(text: str) -> str:
    """LF for every line end, and a space for each stray control character or invisible mark at a line's start."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
    if not _STRAY.search(text):
        return text
    text = re.sub("[\r\x0b\x0c\x85\u2028\u2029]", "\n", text)
    return re.sub("(?m)[\0-\x08\x0e-\x1f\ufffe\uffff]|^[\ufeff\u200b]", " ", text)


def _codec(name: str) -> str:
    try:
        codec = codecs.lookup(name.strip()).name
        b"0000".decode(codec, "replace")
    except (LookupError, ValueError):
        raise InputError(
            "“{name}” is not an encoding. Use utf-8, utf-16, gb18030 or big5, for example.", name=name
        ) from None
    return _WIDER.get(codec, codec)


def _is_utf8(content: bytes, needs_proof: bool) -> bool:
    try:
        text = content.decode("utf-8")
    except UnicodeDecodeError:
        return False
    if needs_proof:
        return re.search(f"(?s)\\A(?>.*?{HAN.pattern}){{{_UTF8_PROOF}}}", text) is not None
    return HAN.search(text) is not None or (b"\0" not in content and (text.isascii() or len(text) > _READING_LENGTH))


def _guess(file: SourceFile, likely: str) -> str:
    first = re.search(rb"[\x80-\xff]", file.content)
    start = first.start() & ~1 if first else 0
    sample = file.content[start : start + _SAMPLE_BYTES]
    declared = _declared(file.content)
    readings = {name: sample.decode(name, "replace") for name in (*_CANDIDATES, declared) if name}
    scores = {name: _log_probability(reading) for name, reading in readings.items()}
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    best = ranked[0]
    rivals = [name for name in ranked if scores[best] - scores[name] < _DECISIVE]
    chinese = re.sub("[\t\n\r -~]", "", readings[best])
    plausible = _log_probability(chinese) >= _PLAUSIBLE * len(chinese)
    if plausible and len(rivals) == 1:
        return best
    # A declaration is often left over from before the file was last saved, so it too only settles a doubt.
    if (declared or likely) in rivals:
        return declared or likely
    if not plausible and len(_CONTROL.findall(sample.decode("latin-1"))) > _CONTROL_SHARE * len(sample):
        raise _binary(file)
    shown = dict.fromkeys([*(rivals if plausible else []), *(name for name in ranked if name in _CANDIDATES[:2])])
    openings = {name: " ".join(_CONTROL.sub(" ", readings[name]).split())[:_READING_LENGTH] for name in shown}
    choices = [Wording("“{text}” as {encoding}", text=text[:30], encoding=name) for name, text in openings.items()]
    either = reduce(lambda first, second: Wording("{first} or {second}", first=first, second=second), choices)
    raise DoubtfulEncodingError(
        Wording(
            "{name} is in a doubtful encoding. It reads {either}. Save it as UTF-8.", name=file.name, either=either
        ),
        openings,
    )


def _declared(content: bytes) -> str:
    """The encoding that an XML declaration, a <meta> or an Emacs mode line names."""
    match = _DECLARATION.search(content, 0, 1000)
    try:
        return _codec(match[1].decode()) if match else ""
    except InputError:
        return ""


def _log_probability(text: str) -> float:
    return sum(count * _class_of(character) for character, count in Counter(text).items())


def _class_of(character: str) -> float:
    if character.isascii():
        return _JUNK if _CONTROL.match(character) else _ASCII
    standard = fold_graphic(character)
    if standard in _FREQUENT:
        return _OFTEN
    if b"\xa4\x40" <= standard.encode("big5", "ignore") <= b"\xc6\x7e" and character > "\u3400":
        return _COMMON  # Big5's first level: the 5,401 characters in everyday use
    if b"\xb0\xa1" <= character.encode("gb2312", "ignore") <= b"\xd7\xf9" or character in "‘’—…·〔〕①②③④⑤⑴⑵⑶":
        return _COMMON
    return _RARE if HAN.match(character) and not "\ue000" <= character <= "\uf8ff" else _JUNK


def _binary(file: SourceFile) -> InputError:
    return InputError(
        "{name} is a binary file, not text. Give plain text, Markdown, TEI, HTML or .docx.", name=file.name
    )


def _where(content: bytes, encoding: str, error: UnicodeError) -> str | Wording:
    if not isinstance(error, UnicodeDecodeError):
        return ""
    line = normalize_lines(content[: error.start].decode(encoding, "replace")).count("\n") + 1
    return Wording(" at line {line}", line=line)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """What Windows reads where Python's codecs read nothing: GBK's euro sign and CP950's user-defined characters."""
    if isinstance(error, UnicodeDecodeError):
        lead, trail = bytes(error.object[error.start : error.start + 2]).ljust(2, b"\0")
        if error.encoding == "gb18030" and lead == 0x80:
            return "€", error.start + 1
        if error.encoding == "cp950" and (0x40 <= trail <= 0x7E or 0xA1 <= trail <= 0xFE):
            for first, last, base in _USER_DEFINED:
                if first <= lead <= last:
                    return chr(base + (lead - first) * 157 + trail - (0x40 if trail < 0x80 else 0x62)), error.start + 2
    raise error


codecs.register_error(_WINDOWS, _as_windows)
