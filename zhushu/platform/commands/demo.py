"""`zhushu demo`: the bundled sample, served."""

import argparse

from zhushu.platform.commands import serve
from zhushu.platform.startup import open_library

add_arguments = serve.add_arguments


def run(args: argparse.Namespace) -> None:
    open_library()
    from zhushu.pipeline.importing import load_sample

    if load_sample():
        print("The sample is five passages of 論語 with three commentators. Try looking up 鮮.")
    else:
        print("The library has a real 論語, so the sample is left out.")
    serve.run(args)
