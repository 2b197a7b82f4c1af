"""`zhushu restore`: a backup into this library, whichever database made it."""

import argparse
from pathlib import Path

from zhushu.platform.progress import share_bar
from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `zhushu backup` wrote")
    parser.add_argument("--replace", action="store_true", help="discard the editions and users that are there now")


def run(args: argparse.Namespace) -> None:
    if not args.file.is_file():
        raise InputError(f"{args.file} is not a file. Name the zip that `zhushu backup` wrote.")
    open_library()
    from django.contrib.auth.models import User

    from zhushu.library.models import Edition
    from zhushu.platform.backups import load_backup
    from zhushu.search.errors import SearchUnavailableError
    from zhushu.search.indexing import rebuild

    if not args.replace and (Edition.objects.exists() or User.objects.exists()):
        raise InputError("This library already has editions or users. Add --replace to discard them for the backup's.")
    with share_bar("restoring") as progress:
        load_backup(args.file, progress)
    print(f"Restored {Edition.objects.count()} editions and {User.objects.count()} users.")
    try:
        with share_bar("indexing") as progress:
            rebuild(progress)
    except SearchUnavailableError as error:
        raise InputError("The search server is unavailable. Run `zhushu reindex` when it is back.") from error
