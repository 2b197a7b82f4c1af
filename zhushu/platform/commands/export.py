"""`zhushu export`: the lexicon, or one commentary's aligned corpus."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from zhushu.lexicon.formats import CORPUS_FORMATS, LEXICON_FORMATS
from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError

# Where `zhushu serve` listens unless told otherwise.
DEFAULT_ORIGIN = "http://127.0.0.1:8000"
_REPEATABLE = {
    "term": ("X", "a headword, in either script"),
    "classic": ("NAME", "a classic's title, or its edition's id"),
    "commentary": ("NAME", "a commentary's title, or one edition's id"),
    "period": ("PERIOD", "the commentary's dynasty, or years such as 960..1279, ..220 or 1368.."),
    "layer": ("LAYER", "注, 傳, 箋, 疏 or 音義"),
    "kind": ("KIND", "meaning, sound or form"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=[*LEXICON_FORMATS, *CORPUS_FORMATS],
        default="json",
        help=f"default: json; {', '.join(CORPUS_FORMATS)} need one --commentary",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")
    choices = parser.add_argument_group("selection", "Repeat an option to allow several values.")
    for name, (metavar, summary) in _REPEATABLE.items():
        choices.add_argument(f"--{name}", action="append", default=[], metavar=metavar, help=summary)
    choices.add_argument(
        "--words", action="append", default=[], type=Path, metavar="FILE", help="a list of headwords, one a line"
    )
    choices.add_argument("--encoding", help="the word list's encoding, such as big5 (default: detect it)")
    choices.add_argument("--confidence", metavar="N", help="only glosses at least this sure, from 0 to 1")
    choices.add_argument("--reviewed", action="store_true", help="only glosses that an editor has passed")


def run(args: argparse.Namespace) -> None:
    given = {name: getattr(args, name) for name in _REPEATABLE}
    if blank := [name for name, values in given.items() if not all(value.strip() for value in values)]:
        raise InputError(f"--{blank[0]} is empty. Leave it out to select all.")
    given |= {
        "words": [_read_words(path, args.encoding) for path in args.words],
        "confidence": [args.confidence or ""],
        "reviewed": [str(args.reviewed)],
    }
    open_library()
    from django.conf import settings

    from zhushu.lexicon.books import public_books
    from zhushu.lexicon.exporting import choose_edition, export_corpus, export_lexicon
    from zhushu.lexicon.selection import Selection
    from zhushu.platform.progress import share_bar

    selection = Selection.parse(given.__getitem__)
    origin = settings.ZHUSHU_SITE_URL or DEFAULT_ORIGIN
    with share_bar("export") as progress:
        if args.format in CORPUS_FORMATS:
            chunks = export_corpus(args.format, choose_edition(args.format, selection).slug, origin)
        else:
            chunks = export_lexicon(args.format, selection, origin, progress=progress)
        with closing(chunks):
            _write(chunks, args.output)
    if args.format in LEXICON_FORMATS and not selection.glosses(public_books()).exists():
        print("zhushu: No gloss meets the selection, so the export has no entries.", file=sys.stderr)


def _read_words(path: Path, encoding: str | None) -> str:
    from zhushu.text.characters import HAN
    from zhushu.text.decoding import decode
    from zhushu.text.document import SourceFile
    from zhushu.text.sources import read_bytes

    words = decode(SourceFile(path.name, read_bytes(path)), encoding).text
    if not HAN.search(words):
        raise InputError(f"{path.name} lists no Chinese word.")
    return words


def _write(chunks: Iterable[bytes], output: Path | None) -> None:
    """A file appears whole or not at all, so a failed export leaves the last one as it was."""
    if output is None:
        sys.stdout.buffer.writelines(chunks)
    elif output.exists() and not output.is_file():  # a pipe or a device, which must not be replaced
        with output.open("wb") as stream:
            stream.writelines(chunks)
    elif not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
    else:
        target = output.resolve()
        partial = target.with_name(f"{target.name}.partial")
        try:
            with partial.open("wb") as stream:
                stream.writelines(chunks)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
