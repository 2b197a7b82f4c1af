"""`zhushu fetch`: downloads Kanripo texts as zips, and with --starter builds a library of 論語 from them."""

import argparse
import csv
import http.client
import io
import os
import re
import sys
import urllib.error
import urllib.request
import zipfile
from collections.abc import Sequence
from pathlib import Path
from time import sleep
from typing import NamedTuple
from urllib.parse import urlsplit

from tqdm import tqdm

from zhushu import __version__
from zhushu.platform import cli
from zhushu.platform.home import data_folder
from zhushu.text import limits
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError
from zhushu.text.reading import read
from zhushu.text.sources import unpack

_KANRIPO = "https://github.com/kanripo"
_TERMS = "Kanseki Repository (Kanripo), Christian Wittern and contributors, CC BY-SA 4.0"
_IDENTIFIER = re.compile(r"(?i)KR([1-6][a-z][0-9]{4})")
_PAUSES = (1, 2, 4)  # seconds before each further attempt
_LONGEST_PAUSE = 60  # that a server's Retry-After may ask for
_TRANSIENT = {408, 425, 429, 500, 502, 503, 504}
_CHUNK_BYTES = 64 * 1024
_OPENING_BYTES = 1200  # a file's header and first columns, which name its juan


class _Edition(NamedTuple):
    identifier: str
    title: str
    edition: str
    author: str
    dynasty: str
    year: int  # approximate, for ordering
    juan: str = ""  # where the repository holds other books too: a pattern for the opening of the files to keep


_STARTER = (
    _Edition("KR1h0004", "論語", "CHANT", "", "周", -400),
    _Edition("KR1h0005", "論語集解", "四部叢刊", "何晏", "魏", 242),
    _Edition("KR1h0006", "論語義疏", "四庫全書", "皇侃", "梁", 540),
    _Edition("KR1g0003", "經典釋文·論語音義", "四部叢刊", "陸德明", "唐", 583, "\u3000論語音義¶"),
    _Edition("KR1h0008", "論語筆解", "四庫全書", "韓愈、李翱", "唐", 820),
    _Edition("KR1h0007", "論語注疏", "四庫全書", "邢昺", "宋", 999),
    _Edition("KR1h0015", "論語集注", "四庫全書", "朱熹", "宋", 1177, "論語(?:集[注註])?[卷巻]"),
    _Edition("KR1h0026", "論語集說", "四庫全書", "蔡節", "宋", 1245),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("identifiers", nargs="*", metavar="ID", help="a Kanripo text, such as KR1h0004")
    parser.add_argument("--starter", action="store_true", help="fetch 論語 and seven commentaries, and import them")
    parser.add_argument("--to", type=Path, metavar="FOLDER", help="default: here; with --starter, the data folder")
    parser.add_argument("--force", action="store_true", help="download again what is already there")
    parser.add_argument(
        "--base-url",
        metavar="URL",
        default=os.environ.get("ZHUSHU_KANRIPO_URL") or _KANRIPO,
        help="a mirror of Kanripo (default: ZHUSHU_KANRIPO_URL, or else %(default)s)",
    )
    parser.add_argument("--timeout", type=float, default=30, metavar="SECONDS", help="wait for a silent server")


def run(args: argparse.Namespace) -> int:
    wanted = [_identifier(name) for name in args.identifiers]
    wanted += [edition.identifier for edition in _STARTER] if args.starter else []
    if not wanted:
        raise InputError("Name the texts to fetch, such as KR1h0004, or use --starter.")
    if not 0 < args.timeout <= 3600:
        raise InputError("--timeout takes a number of seconds above 0, up to 3600.")
    _check_address(args.base_url)
    folder = args.to or (data_folder() / "kanripo" if args.starter else Path())
    folder.mkdir(parents=True, exist_ok=True)
    failures = []
    for identifier in dict.fromkeys(wanted):
        target = folder / f"{identifier}.zip"
        try:
            if args.force or not target.exists():
                _save(target, _fetch(args.base_url, identifier, args.timeout))
            print(target, flush=True)
        except _UnreachableError as error:
            failures.append(str(error))
            break  # the others would only wait as long and fail alike
        except InputError as error:
            failures.append(str(error))
    if failures:
        raise InputError(" ".join(failures) + " Running the command again fetches only what is missing.")
    return cli.main(["import", "--catalog", str(_write_catalog(folder))]) if args.starter else 0


class _UnreachableError(InputError):
    """No connection could be made at all."""


def _identifier(name: str) -> str:
    if match := _IDENTIFIER.fullmatch(name.strip()):
        return f"KR{match[1].lower()}"
    raise InputError(f"“{name}” is not the number of a Kanripo text. They look like KR1h0004.")


def _check_address(url: str) -> None:
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or not re.fullmatch("[!-~]+", url):
        raise InputError(f"“{url}” is not a web address. Give one that begins with https:// or http://.")


def _fetch(base_url: str, identifier: str, timeout: float) -> bytes:
    """The repository's zip, checked by reading it. Failures that may pass are tried again."""
    url = f"{base_url.rstrip('/')}/{identifier}/archive/refs/heads/master.zip"
    pauses = iter(_PAUSES)
    while True:
        asked, failure = "", InputError
        try:
            content = _download(url, identifier, timeout)
            break
        except urllib.error.HTTPError as error:
            error.close()
            cause, asked = f"the server answered {error.code}", error.headers.get("Retry-After", "")
            if error.code == 404:
                raise InputError(f"{identifier} was not found at {base_url}. Check the number.") from error
            if error.code not in _TRANSIENT:
                raise InputError(f"{identifier} could not be fetched: {cause}.") from error
        except urllib.error.URLError as error:
            cause, failure = f"{base_url} cannot be reached ({error.reason})", _UnreachableError
        except TimeoutError:
            cause = "the server fell silent"
        except (OSError, http.client.HTTPException):
            cause = "the connection broke off"
        pause = next(pauses, None)
        if pause is None:
            raise failure(f"{identifier} could not be fetched in {len(_PAUSES) + 1} attempts: {cause}.")
        pause = min(int(asked), _LONGEST_PAUSE) if re.fullmatch("[0-9]{1,9}", asked) else pause
        print(f"{identifier}: {cause}; trying again in {pause} s", file=sys.stderr)
        sleep(pause)
    if not content.startswith(b"PK"):
        raise InputError(f"What came for {identifier} is not a zip. A proxy or a sign-in page may be in the way.")
    read([SourceFile(f"{identifier}.zip", content)])
    return content


def _download(url: str, identifier: str, timeout: float) -> bytes:
    request = urllib.request.Request(url, headers={"User-Agent": f"zhushu/{__version__}"})
    content = bytearray()
    with urllib.request.urlopen(request, timeout=timeout) as response:
        expected = response.length
        limits.check_file_size(identifier, expected or 0)
        with tqdm(desc=identifier, total=expected, unit="B", unit_scale=True, leave=False, disable=None) as bar:
            while chunk := response.read(_CHUNK_BYTES):
                content += chunk
                bar.update(len(chunk))
                limits.check_file_size(identifier, len(content))
    if len(content) < (expected or 0):
        raise http.client.IncompleteRead(b"")
    return bytes(content)


def _save(target: Path, content: bytes) -> None:
    """Whole or not at all, since a file that is there is not fetched again."""
    partial = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        partial.write_bytes(content)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _write_catalog(folder: Path) -> Path:
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow(["path", "title", "edition", "author", "dynasty", "year", "classic", "terms"])
    for edition in _STARTER:
        path = folder / f"{edition.identifier}.zip"
        classic = "" if edition is _STARTER[0] else _STARTER[0].title
        name = _extract_juan(path, edition).name if edition.juan else path.name
        writer.writerow(
            [name, edition.title, edition.edition, edition.author, edition.dynasty, edition.year, classic, _TERMS]
        )
    catalog = folder / "starter.tsv"
    _save(catalog, table.getvalue().encode())
    return catalog


def _extract_juan(path: Path, edition: _Edition) -> Path:
    """A second zip with only the files on 論語."""
    files = unpack([SourceFile(path.name, path.read_bytes())])
    kept = [file for file in files if re.search(edition.juan, file.content[:_OPENING_BYTES].decode("utf-8", "ignore"))]
    if not kept:
        raise InputError(f"{path} does not hold {edition.title}. Fetch it again with --force.")
    target = path.with_name(f"{edition.identifier}-lunyu.zip")
    _save(target, _zip(kept))
    return target


def _zip(files: Sequence[SourceFile]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for file in files:
            # A ZipInfo has a fixed date, so the same files give the same bytes and a second import changes nothing.
            archive.writestr(zipfile.ZipInfo(file.name.rpartition("/")[2]), file.content, zipfile.ZIP_DEFLATED)
    return content.getvalue()
