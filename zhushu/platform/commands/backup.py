"""`zhushu backup`: the whole library in one file, while the site goes on running."""

import argparse
from pathlib import Path

from zhushu.platform.progress import share_bar
from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the zip file to write")
    parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")


def run(args: argparse.Namespace) -> None:
    if args.file.is_dir() or not args.file.parent.is_dir():
        raise InputError(f"Cannot write {args.file}: name a file in a folder that exists.")
    if args.file.exists() and not args.overwrite:
        raise InputError(f"{args.file} exists. Choose another name, or add --overwrite.")
    open_library()
    from zhushu.library.models import Edition
    from zhushu.platform.backups import write_backup

    with share_bar("backing up") as progress:
        write_backup(args.file, progress)
    print(f"Wrote {args.file}: {Edition.objects.count()} editions, {args.file.stat().st_size / 1e6:.1f} MB.")
