"""Recognises the kinds of file that are not text, and says what to do with each."""

import re

from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError, Wording

_IMAGE = Wording("an image or a scan. Run OCR on it, check the result, and save that as plain text or .docx.")
_REFUSALS = (
    (
        rb"\s{0,99}%PDF-",
        Wording("a PDF. Copy or export its text as plain text or .docx; if it is a scan, run OCR on it first."),
    ),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|AT&TFORM", _IMAGE),
    (rb".{4}(?:ftyp(?:heic|heix|mif1|avif)|jP  )", _IMAGE),
    (
        rb"\xd0\xcf\x11\xe0",
        Wording(
            "an old .doc, or an Office file with a password. Open it in Word and save it as .docx, without a password."
        ),
    ),
    (rb"\{\\rtf", Wording("an RTF file. Open it in Word and save it as .docx.")),
    (
        rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh[1-9]1AY|.{257}ustar",
        Wording("an archive that is not a zip. Unpack it and give the files, or pack them as a zip."),
    ),
    (
        rb"(?:From: <Saved by|MIME-Version:)",
        Wording("a web archive (.mhtml). Save the page again as “Web page, HTML only”."),
    ),
)


def refuse_other_kinds(file: SourceFile) -> None:
    if not file.content:
        raise InputError("{name} is empty. Check that it was saved or copied completely.", name=file.name)
    for signature, advice in _REFUSALS:
        if re.match(signature, file.content[:300], re.DOTALL):
            raise InputError("{name} is {advice}", name=file.name, advice=advice)
