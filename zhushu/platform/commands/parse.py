"""`zhushu parse`: analyse a sentence, or each line of standard input."""

import argparse
import json
import sys
from collections.abc import Iterator

from zhushu.text.errors import InputError

LONGEST_LINE_BYTES = 65_536  # well past either grammar's limit, so that a file without line ends is not read whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sentence", nargs="?", metavar="SENTENCE", help="default: each line of standard input")
    parser.add_argument("--modern", action="store_true", help="read modern Chinese, not classical")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each line")
    parser.add_argument("--steps", action="store_true", help="print a classical sentence's derivation too")


def run(args: argparse.Namespace) -> None:
    if args.steps and (args.modern or args.json):
        raise InputError("--steps belongs to the readable analysis of classical text; leave out --modern and --json.")
    if args.sentence is not None:
        print(_analysis(args.sentence, args))
        return
    for number, line in enumerate(_lines(), 1):
        try:
            print(_analysis(line, args), flush=True)
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from error


def _analysis(sentence: str, args: argparse.Namespace) -> str:
    # Each grammar loads its own dictionary, so only the one in use is imported.
    if args.modern:
        from zhushu.grammar.modern import analyze

        modern = analyze(sentence)
        return _json_line(modern.to_json()) if args.json else modern.describe()
    from zhushu.grammar.classical import parse

    classical = parse(sentence)
    return _json_line(classical.to_json()) if args.json else classical.describe(derivation=args.steps)


def _json_line(result: object) -> str:
    # Many readers of lines also break at these three, which JSON does not escape.
    return json.dumps(result, ensure_ascii=False).translate({c: f"\\u{c:04x}" for c in (0x85, 0x2028, 0x2029)})


def _lines() -> Iterator[str]:
    for number, line in enumerate(iter(lambda: sys.stdin.buffer.readline(LONGEST_LINE_BYTES), b""), 1):
        if len(line) == LONGEST_LINE_BYTES:
            raise InputError(f"Line {number} is too long. Give one sentence a line.")
        try:
            text = line.decode("utf-8-sig" if number == 1 else "utf-8")
        except UnicodeDecodeError as error:
            raise InputError(f"Line {number} is not UTF-8. Convert the input first, for example with iconv.") from error
        yield from text.removesuffix("\n").removesuffix("\r").split("\r")
