"""Keeps the interface's translations current: `python tools/messages.py [PART ...]`.

For each part of the site it gathers the strings of its code and templates into its catalogs, fills in what another
catalog already translates, derives missing Simplified Chinese from the Traditional, compiles the catalogs, and lists
what is left to do. Neither this nor an installation needs GNU gettext, as the compiled files are committed.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib
from django.conf import settings
from django.utils.translation.template import templatize

PACKAGE = Path(__file__).resolve().parent.parent / "zhushu"
LANGUAGES = ("zh_Hant", "zh_Hans")
PARTS = ("site", "search", "api", "desk", "grammar", "modern")
# Folders whose strings belong to a part of another name. Any folder not named here or in PARTS belongs to the site.
ADOPTED = {"lexicon": "api", "export": "api", "pipeline": "desk", "registration": "desk"}
# Modules whose refusals no page shows: they reach only the command line, the JSON API or a caller in Python.
ENGLISH_ONLY = (
    "platform",
    "grammar/modern/knowledge.py",
    "grammar/modern/tree.py",
    "lexicon/exporting.py",
    "pipeline/importing.py",
    "search/indexing.py",
    "text/catalog.py",
)

_REFUSAL = re.compile(r"Wording|(?:Input|NotInLibrary|Query|\w*Encoding)Error")
_FUNCTION = re.compile(r"_|(n?)(p?)gettext(?:_lazy|_noop)?")
_STRING = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"(_|n?p?gettext)\(((?:{_STRING}(?:, )?)+)")
_PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|\{\w+(?=(?:!r|:,)?\})")


class Message(NamedTuple):
    context: str
    text: str
    plural: str


def catalog_path(part: str, language: str) -> Path:
    folder = PACKAGE if part == "site" else PACKAGE / "web" / part
    return folder / "locale" / language / "LC_MESSAGES" / "django.po"


def messages_of(part: str) -> set[Message]:
    found = set()
    for path in (*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.html")):
        if _part_of(path) == part:
            calls = _python_calls if path.suffix == ".py" else _template_calls
            found |= {_message(name, strings) for name, strings in calls(path.read_text(encoding="utf-8"))}
    if part == "site":
        written = (node.value for _, node in _refusals() if isinstance(node, ast.Constant))
        found |= {Message("refusal", str(template), "") for template in written}
    return found


def problems_of(part: str) -> list[str]:
    """Whatever keeps a reader from seeing all of this part in their language."""
    wanted, problems = messages_of(part), []
    for path, node in _refusals() if part == "site" else ():
        if isinstance(node, ast.JoinedStr) or (
            isinstance(node, ast.BinOp) and "gettext" not in path.read_text("utf-8")
        ):
            problems.append(f"{path.relative_to(PACKAGE)}:{node.lineno}: give this refusal as a template and values")
    for language in LANGUAGES if wanted else ():
        path = catalog_path(part, language)
        catalog = _load(path)
        given, elsewhere = _translations(catalog), _translated_elsewhere(part, language)
        for message in sorted(wanted):
            translation, name = given.get(message), f"{part} {language}: {message.text!r}"
            if not translation:
                problems.append(f"{name} is not translated")
            elif set(_PLACEHOLDER.findall(translation)) != set(_PLACEHOLDER.findall(message.plural or message.text)):
                problems.append(f"{name} has other placeholders than its translation")
            elif elsewhere.get(message, translation) != translation:
                problems.append(f"{name} is {elsewhere[message]!r} in another part; agree, or give it a context")
        problems += [f"{part} {language}: {message.text!r} is no longer used" for message in given.keys() - wanted]
        compiled = path.with_suffix(".mo")
        if not compiled.is_file() or compiled.read_bytes() != catalog.to_binary():
            problems.append(f"{part} {language}: django.mo is out of date")
    return problems


def update(part: str) -> None:
    from opencc import OpenCC

    wanted = sorted(messages_of(part), key=lambda message: (message.text.lower(), message))
    simplify = OpenCC("tw2sp").convert
    known: dict[Message, str] = {}
    for language in LANGUAGES if wanted else ():
        path = catalog_path(part, language)
        derived = {message: simplify(text).replace("「", "“").replace("」", "”") for message, text in known.items()}
        known = derived | _translated_elsewhere(part, language) | _translations(_load(path))
        catalog = polib.POFile(wrapwidth=0)
        catalog.metadata = {
            "Language": language,
            "MIME-Version": "1.0",
            "Content-Type": "text/plain; charset=UTF-8",
            "Content-Transfer-Encoding": "8bit",
            "Plural-Forms": "nplurals=1; plural=0;",
        }
        for message in wanted:
            text = known.get(message, "")
            forms = {"msgid_plural": message.plural, "msgstr_plural": {0: text}} if message.plural else {"msgstr": text}
            catalog.append(polib.POEntry(msgctxt=message.context or None, msgid=message.text, **forms))
        path.parent.mkdir(parents=True, exist_ok=True)
        catalog.save(str(path), newline="\n")
        catalog.save_as_mofile(str(path.with_suffix(".mo")))


def _part_of(path: Path) -> str:
    names = path.relative_to(PACKAGE).with_suffix("").parts
    first = next(name for name in names if name not in ("web", "templates", "templatetags"))
    name = ADOPTED.get(first, first)
    return name if name in PARTS else "site"


def _refusals() -> Iterator[tuple[Path, ast.expr]]:
    """The first argument of each call that words a refusal. The site's catalog holds them all."""
    for path in sorted(PACKAGE.rglob("*.py")):
        source = path.read_text(encoding="utf-8")
        if "errors import" in source and not path.relative_to(PACKAGE).as_posix().startswith(ENGLISH_ONLY):
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Call) and node.args and _REFUSAL.fullmatch(getattr(node.func, "id", "")):
                    yield path, node.args[0]


def _python_calls(source: str) -> Iterator[tuple[str, list[str]]]:
    for node in ast.walk(ast.parse(source)) if "gettext" in source else ():
        if isinstance(node, ast.Call) and _FUNCTION.fullmatch(name := getattr(node.func, "id", "")):
            strings = [arg.value for arg in node.args if isinstance(arg, ast.Constant) and isinstance(arg.value, str)]
            if len(strings) >= _strings_taken(name):
                yield name, strings


def _template_calls(source: str) -> Iterator[tuple[str, list[str]]]:
    for name, arguments in _TEMPLATE_CALL.findall(templatize(source)):
        yield name, [ast.literal_eval(string) for string in re.findall(_STRING, arguments)]


def _strings_taken(function: str) -> int:
    return 1 + len(function.partition("gettext")[0].strip("_"))


def _message(function: str, strings: list[str]) -> Message:
    prefix = function.partition("gettext")[0]
    context = strings.pop(0) if "p" in prefix else ""
    return Message(context, strings[0], strings[1] if "n" in prefix else "")


def _load(path: Path) -> polib.POFile:
    return polib.pofile(str(path), encoding="utf-8") if path.is_file() else polib.POFile()


def _translations(catalog: polib.POFile) -> dict[Message, str]:
    return {
        Message(entry.msgctxt or "", entry.msgid, entry.msgid_plural): entry.msgstr or entry.msgstr_plural[0]
        for entry in catalog.translated_entries()
    }


def _translated_elsewhere(part: str, language: str) -> dict[Message, str]:
    """Django merges all catalogs, so a string can have only one translation: that of the first part to have it."""
    found: dict[Message, str] = {}
    for other in reversed(PARTS[: PARTS.index(part)]):
        found |= _translations(_load(catalog_path(other, language)))
    return found


def main(parts: list[str]) -> int:
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"No part is called {', '.join(sorted(unknown))}. The parts are {', '.join(PARTS)}.")
    settings.configure()
    problems = []
    for part in parts or PARTS:
        update(part)
        problems += problems_of(part)
    print("\n".join(problems) or "Every string is translated.")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
