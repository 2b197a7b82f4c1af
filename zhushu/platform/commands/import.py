"""`zhushu import`: a classic and its commentaries, or a catalog of them, into the library."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from zhushu.platform.progress import bar, job_bar
from zhushu.platform.startup import open_library
from zhushu.text.catalog import read_catalog
from zhushu.text.character_table import read_character_table
from zhushu.text.errors import InputError

if TYPE_CHECKING:
    from zhushu.pipeline.importing import Imported, Plan

DESCRIBED = ("title", "label", "author", "dynasty", "year", "terms")
# Prefaces and introductions stay under this share of a commentary; a second book in the same folder does not.
MUCH_UNPLACED = 0.25


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("classic", nargs="?", type=Path, metavar="CLASSIC", help="a file, a folder of files or a zip")
    parser.add_argument("commentaries", nargs="*", type=Path, metavar="COMMENTARY")
    parser.add_argument("--catalog", type=Path, metavar="FILE", help="a CSV or TSV table of editions, instead")
    parser.add_argument("--encoding", default="", help="such as big5 or gb18030 (default: detect it)")
    parser.add_argument("--characters", type=Path, metavar="FILE", help="a table for unencoded characters")
    about = parser.add_argument_group("about the one commentary given, or the classic if none is")
    about.add_argument("--title", help="default: from the file's header or name")
    about.add_argument("--edition", dest="label", metavar="EDITION", help="such as 四庫全書")
    about.add_argument("--author")
    about.add_argument("--dynasty")
    about.add_argument("--year", type=int, help="orders the commentators; negative before the common era")
    about.add_argument("--terms", help="terms of use, which exports repeat")


def run(args: argparse.Namespace) -> None:
    given = {name: getattr(args, name) for name in DESCRIBED if getattr(args, name) is not None}
    if (args.classic is None) == (args.catalog is None):
        raise InputError("Give either CLASSIC [COMMENTARY ...] or --catalog FILE.")
    if given and (args.catalog or len(args.commentaries) > 1):
        raise InputError("--title, --author and the like describe one edition; describe several in a catalog.")
    if args.classic and args.classic.suffix.lower() in (".csv", ".tsv"):
        raise InputError(f"{args.classic.name} is a table. To import the editions that it lists, add --catalog.")
    open_library()
    from zhushu.pipeline.importing import carry_out

    plan = _plan(args, given)
    with job_bar() as progress:
        imported = carry_out(plan, progress)
    for item in imported:
        print(_summary(item))
        for remark in _remarks(item, described=bool(given) and item is imported[-1]):
            print(f"  {remark}", file=sys.stderr)


def _plan(args: argparse.Namespace, given: dict[str, object]) -> "Plan":
    from zhushu.pipeline.importing import Plan

    plan = Plan(args.encoding, read_character_table(args.characters.read_bytes()) if args.characters else {})
    if args.catalog:
        rows = read_catalog(args.catalog, encoding=args.encoding or None)
        with bar("checking", len(rows)) as shown:
            plan.add_catalog(rows, shown.update)
        return plan
    classic = plan.add(args.classic, None, **({} if args.commentaries else given))
    with bar("checking", len(args.commentaries)) as shown:
        for path in args.commentaries:
            plan.add(path, classic, **given)
            shown.update()
    return plan


def _summary(item: "Imported") -> str:
    edition = item.edition
    if edition.base is None:
        found = f"{edition.passages.count():,} passages"
    else:
        found = f"{edition.glosses.standing().count():,} glosses, quotes {edition.coverage:.1%} of {edition.base.work}"
    state = "" if edition.state == edition.State.PUBLISHED else f", {edition.state}"
    return f"{edition}: {found}" + ("" if item.new else f" (already in the library{state})")


def _remarks(item: "Imported", described: bool) -> Iterator[str]:
    from django.db.models import F, Sum

    edition = item.edition
    if described and not item.new:
        yield "Its title, author and the like were left as they are; change them at the desk."
    if edition.base is None or not item.new:
        return
    if not edition.work.author or edition.work.year is None:
        yield "It has no author or no year, which order the commentators. Add them, and check the title, at the desk."
    unplaced = edition.notes.filter(passage=None).aggregate(length=Sum(F("end") - F("start"), default=0))["length"]
    if (share := unplaced / edition.length) > MUCH_UNPLACED:
        yield f"{share:.0%} of its text could not be placed. If it holds several commentaries, import each by itself."
