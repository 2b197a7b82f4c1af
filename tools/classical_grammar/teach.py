"""Write udkanbun's dictionary and its analyses of the corpus, from which train.py learns.

Run it where udkanbun and opencc are installed: python teach.py SHARED_FOLDER WORK_FOLDER
"""

import csv
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import opencc
import udkanbun

HAN = "\u3400-\u9fff\U00020000-\U0003ffff"
CLASSICS = ("KR1e0001", "KR1c0001")
JOIN_CHANCE = 0.2  # the treebank's sentences sometimes run over a comma; more joins teach more of the teacher's errors
LONGEST = 24
SHARED_RUN = 6  # a clause that has this many characters in a row in common with a scored text is left out
PAPER_EXAMPLES = ("晋侯梦大厉", "弃甲而复")
simplify = opencc.OpenCC("t2s").convert


def kanripo(folder: Path) -> str:
    text = "".join(path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.txt")))
    return re.sub(r"(?m)^[#*].*$|<[^>]*>|¶|\n", "", text)


def clauses(text: str, chance: random.Random) -> Iterator[str]:
    for sentence in re.findall(f"[{HAN}，、]+", re.sub("[《》]", "", text)):
        parts = sentence.replace("、", "").split("，")
        while parts:
            clause = parts.pop(0)
            while parts and chance.random() < JOIN_CHANCE:
                clause += parts.pop(0)
            if 0 < len(clause) <= LONGEST:
                yield clause


def runs(text: str) -> set[str]:
    return {text[i : i + SHARED_RUN] for i in range(len(text) - SHARED_RUN + 1)}


def main() -> None:
    shared, work = map(Path, sys.argv[1:])
    work.mkdir(parents=True, exist_ok=True)
    with (work / "dictionary.tsv").open("w", encoding="utf-8") as out:
        for path in sorted((Path(udkanbun.__file__).parent / "mecab-kanbun").glob("dict.*.csv")):
            for row in csv.reader(path.read_text(encoding="utf-8").splitlines()):
                print(row[0], row[11], ",".join(row[4:8]), row[3], sep="\t", file=out)

    chance = random.Random(0)
    treebank = (shared / "eval/grammar/lzh_kyoto-ud-dev.conllu").read_text(encoding="utf-8")
    scored = [*re.findall("# text = (.*)", treebank), *PAPER_EXAMPLES]
    scored += re.findall(f"[{HAN}]+", kanripo(shared / "corpus/kanripo/KR1h0004"))
    seen = {simplify(sentence) for sentence in scored}
    scored_runs = runs(simplify("".join(scored)))
    scored_short = {sentence for sentence in seen if 4 <= len(sentence) < SHARED_RUN}

    texts = [kanripo(shared / "corpus/kanripo" / name) for name in CLASSICS]
    commentaries = (p.read_text(encoding="utf-8") for p in sorted((shared / "corpus/plain").glob("*.txt")))
    texts += map(opencc.OpenCC("s2t").convert, commentaries)
    parser = udkanbun.load()
    with (work / "taught.conllu").open("w", encoding="utf-8") as out:
        for number, text in enumerate(texts):
            for clause in clauses(text, chance):
                key = simplify(clause)
                pieces = {key[i : i + n] for n in range(4, SHARED_RUN) for i in range(len(key))}
                if key in seen or runs(key) & scored_runs or pieces & scored_short:
                    continue
                seen.add(key)
                source = "classic" if number < len(CLASSICS) else "commentary"
                out.write(f"# sent_id = {source}\n{parser(clause, raw=True)}")


if __name__ == "__main__":
    main()
