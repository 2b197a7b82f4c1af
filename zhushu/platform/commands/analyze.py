"""`zhushu analyze`: one commentary against its classic, as JSON."""

import argparse
import gc
import json
import os
import sys
from functools import partial
from pathlib import Path

STAGES = ("read", "align", "extract")
# Only the glosses are shared among more than two, so more would cost memory and save little.
MOST_PROCESSES = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("classic", type=Path, metavar="CLASSIC", help="a file, a folder of files or a zip")
    parser.add_argument("commentary", type=Path, metavar="COMMENTARY", help="a file, a folder of files or a zip")
    parser.add_argument("--encoding", help="the files' encoding, such as big5 or gb18030 (default: detect it)")


def run(args: argparse.Namespace) -> None:
    # Matrices here are small and nothing makes reference cycles, so BLAS threads and the collector only cost time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    try:
        _print_analysis(args)
    finally:
        gc.freeze()  # or the collector would walk every object once more at exit
        gc.enable()


def _print_analysis(args: argparse.Namespace) -> None:
    from zhushu.analysis import analyze

    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    analysed = partial(
        analyze, args.classic, args.commentary, encoding=args.encoding, processes=min(cores, MOST_PROCESSES)
    )
    if sys.stderr.isatty():
        from tqdm import tqdm

        tqdm.monitor_interval = 0  # its thread would make forking unsafe
        with tqdm(total=len(STAGES), leave=False, bar_format="{desc} {bar} {elapsed}") as bar:

            def show(stage: str) -> None:
                bar.n = STAGES.index(stage)
                bar.set_description_str(stage)

            analysis = analysed(progress=show)
    else:
        analysis = analysed()
    print(json.dumps(analysis.to_json(), ensure_ascii=False, check_circular=False))
