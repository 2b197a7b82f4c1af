"""`zhushu reindex`: rebuilds the search index from the database while searches go on."""

import argparse

from tqdm import tqdm

from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stale", action="store_true", help="index only the editions that are missing or out of date")


def run(args: argparse.Namespace) -> None:
    open_library()
    from zhushu.library.models import Edition
    from zhushu.search import indexing
    from zhushu.search.errors import IndexRejectedError, SearchUnavailableError

    try:
        if args.stale:
            editions = list(indexing.stale_editions())
            for edition in tqdm(editions, "indexing", unit="edition", leave=False, disable=None):
                indexing.index_edition(edition)
            count = len(editions)
        else:
            with tqdm(
                total=1, bar_format="indexing {percentage:3.0f}% {bar} {elapsed}", leave=False, disable=None
            ) as bar:
                indexing.rebuild(lambda share: bar.update(share - bar.n))
            count = Edition.objects.filter(revision__gt=0).count()
    except (SearchUnavailableError, IndexRejectedError) as error:
        raise InputError(str(error)) from error
    print(f"Indexed {count} edition{'' if count == 1 else 's'}.")
