"""Derives the tables in zhushu/text/data from opencc, yitizi and variants.txt: `python tools/folding/derive.py`."""

import subprocess
import tempfile
import unicodedata
from pathlib import Path

import opencc
import yitizi

HERE = Path(__file__).resolve().parent
TARGET = HERE.parents[1] / "zhushu" / "text" / "data"
CREDIT = (
    "# Written by tools/folding/derive.py; do not edit. Each pair is a character and what it becomes. From OpenCC "
    "(Carbo Kuo and contributors, Apache-2.0), yitizi (nk2028, MIT) and the Unicode Character Database.\n"
)
# opencc offers these for modern usage, but no simplification merged them: they are different words.
NOT_MERGED = {"呆待", "具俱", "坐座", "坯坏", "硷礆", "礆硷", "钥鈅", "钟鈡", "锫鉳", "钫鍅"}
# Simplified editions print the first where the classics have the second, though opencc keeps them apart.
ALSO_MERGED = {"沉": "沈"}
COMPATIBILITY = [*range(0xF900, 0xFB00), *range(0x2F800, 0x2FA1E), *range(0x2E80, 0x2FD6)]
PAIRS_A_LINE = 24


def opencc_table(name: str) -> dict[str, list[str]]:
    clib = Path(opencc.__file__).parent / "clib"
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "table.txt"
        source = clib / "share" / "opencc" / f"{name}.ocd2"
        command = [clib / "bin" / "opencc_dict", "-i", source, "-o", target, "-f", "ocd2", "-t", "text"]
        subprocess.run(command, check=True)
        rows = [line.split() for line in target.read_text("utf-8").splitlines()]
    return {row[0]: [form for form in row[1:] if row[0] + form not in NOT_MERGED] for row in rows}


def is_standard(character: str) -> bool:
    """Big5 holds the standard traditional forms and few variants, so it tells the two apart."""
    return bool(character.encode("big5", "ignore"))


def root(links: dict[str, str], character: str) -> str:
    while character in links:
        character = links[character]
    return character


def link(links: dict[str, str], character: str, target: str) -> None:
    if character not in links and root(links, target) != character:
        links[character] = target


def graphic_links(traditional: dict[str, list[str]]) -> dict[str, str]:
    """Each variant's standard form. An earlier source overrules a later one."""
    links: dict[str, str] = {}
    for code in COMPATIBILITY:
        link(links, chr(code), unicodedata.normalize("NFKC", chr(code)))
    lines = (HERE / "variants.txt").read_text("utf-8").splitlines()
    words = [word for line in lines if not line.startswith("#") for word in line.split()]
    for word in words:
        for variant in word[1:]:
            link(links, variant, word[0])
    settled = {word[0] for word in words}
    for character, forms in traditional.items():
        if character not in settled and character not in forms and len({root(links, form) for form in forms}) == 1:
            link(links, character, forms[0])
    # A simplified form that stands for several characters must not be tied to just one of them.
    settled |= set(traditional)
    japanese = opencc_table("JPShinjitaiCharacters")
    rare = [c for c in sorted({*yitizi.yitizi_data, *japanese}) if not is_standard(c) and c not in settled]
    for character in rare:
        # yitizi also lists loans, so it is believed only for a rare form with a single standard neighbour.
        for neighbours in (japanese.get(character, []), yitizi.get(character)):
            standard = {form for other in neighbours if is_standard(form := root(links, other))}
            if len(standard) == 1:
                link(links, character, standard.pop())
    return {character: root(links, character) for character in links}


def merged_links(
    traditional: dict[str, list[str]], simplified: dict[str, str], graphic: dict[str, str]
) -> dict[str, str]:
    links: dict[str, str] = {}
    for character, forms in traditional.items():
        for form in (character, *forms[1:]):
            link(links, root(links, graphic.get(form, form)), graphic.get(forms[0], forms[0]))
    for character, form in (simplified | ALSO_MERGED).items():
        link(links, root(links, graphic.get(character, character)), graphic.get(form, form))
    return {character: root(links, character) for character in links}


def write(name: str, table: dict[str, str]) -> None:
    pairs = [source + target for source, target in sorted(table.items()) if source != target]
    lines = [" ".join(pairs[i : i + PAIRS_A_LINE]) for i in range(0, len(pairs), PAIRS_A_LINE)]
    (TARGET / f"{name}.txt").write_text(CREDIT + "\n".join(lines) + "\n", "utf-8", newline="\n")
    print(f"{name}: {len(pairs)} pairs")


def main() -> None:
    traditional = opencc_table("STCharacters")
    graphic = graphic_links(traditional)
    write("graphic", graphic)
    simplified = {character: forms[0] for character, forms in opencc_table("TSCharacters").items() if forms}
    write("merged", merged_links(traditional, simplified, graphic))
    for character, standard in graphic.items():
        if character not in traditional and not is_standard(character) and not character.encode("gb2312", "ignore"):
            simplified.setdefault(character, simplified.get(standard, standard))
    # GB2312's first level holds the everyday simplified characters, some of them also traditional ones, such as 乾.
    write(
        "simplified",
        {c: form for c, form in simplified.items() if not b"\xb0" < c.encode("gb2312", "ignore") < b"\xd8"},
    )
    # A form that is itself a traditional character (云, 后, 干) stays, for only its context could tell.
    chosen = {c: graphic.get(c) or (c if c in forms else forms[0]) for c, forms in traditional.items()}
    write("traditional", {character: graphic.get(form, form) for character, form in chosen.items()})


if __name__ == "__main__":
    main()
