"""The `zhushu` command: picks a module of `commands` and turns a failure into one message."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from zhushu import __version__
from zhushu.text.errors import InputError

# Only the chosen command is imported, so `analyze` and `parse` never wait for Django.
COMMANDS = {
    "demo": "load the bundled sample and serve the site",
    "serve": "serve the site",
    "import": "add a classic and its commentaries to the library",
    "fetch": "download texts from Kanripo",
    "export": "write the lexicon, or one commentary's aligned corpus",
    "analyze": "print the analysis of one commentary as JSON; needs no database",
    "parse": "analyse a sentence, or each line of standard input; needs no database",
    "user": "add a user, or set a user's password or role",
    "token": "make or revoke a token for the API",
    "worker": "run jobs apart from the site",
    "doctor": "check the services, the jobs and the index",
    "reindex": "rebuild the search index from the database",
    "reanalyze": "redo editions that an older analyser made",
    "backup": "write the whole library to one file",
    "restore": "load a backup into an empty library",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="zhushu", description="Read Chinese classics through their commentaries.")
    parser.add_argument("--version", action="version", version=f"zhushu {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if arguments[:1] == [name]:
            module = importlib.import_module(f"zhushu.platform.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(arguments)
    try:
        status = args.run(args) or 0
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, OSError) as error:
        print(f"zhushu: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return status
