"""`zhushu reanalyze`: editions analysed again from their stored files, keeping every correction."""

import argparse

from zhushu.platform.progress import job_bar
from zhushu.platform.startup import open_library
from zhushu.text.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("editions", nargs="*", metavar="EDITION", help="as named in its URL (default: the outdated)")
    parser.add_argument("--all", action="store_true", help="every edition, outdated or not")


def run(args: argparse.Namespace) -> None:
    open_library()
    from zhushu.library.models import Edition
    from zhushu.pipeline import intake
    from zhushu.pipeline.models import Job
    from zhushu.pipeline.waiting import wait_for

    analysed = Edition.objects.filter(revision__gt=0)
    if unknown := set(args.editions) - set(analysed.values_list("slug", flat=True)):
        raise InputError(f"The library has no edition named {', '.join(sorted(unknown))}.")
    chosen = analysed if args.all else analysed.filter(slug__in=args.editions) if args.editions else intake.outdated()
    if not chosen:
        print("Every edition is up to date.")
        return
    with job_bar() as progress:
        ended = wait_for([intake.reanalyze(edition) for edition in chosen.classics()], progress)
        ended += wait_for([intake.reanalyze(edition) for edition in chosen.commentaries()], progress)
    for job in ended:
        print(f"{job.edition}: {job.state}. {job.error}".rstrip())
    if failures := sum(job.state != Job.State.DONE for job in ended):
        raise InputError(f"{failures} of {len(ended)} editions keep their old analysis.")
