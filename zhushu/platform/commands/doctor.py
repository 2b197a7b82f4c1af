"""`zhushu doctor`: one line for each check, and a failing exit status if any check fails."""

import argparse

from zhushu.platform.startup import set_up_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exits with status 1 if anything is wrong. It reads every row, so a large library takes minutes."


def run(args: argparse.Namespace) -> int:
    set_up_django()
    from zhushu.platform.checkup import examine

    well = True
    for finding in examine():
        print(f"{'ok' if finding.well else 'FAIL':5}{finding.subject:10}{finding.detail}", flush=True)
        well = well and finding.well
    return 0 if well else 1
