"""Counts how each character inclines a word to be a noun, verb or adjective, for the modern analyser.

Usage: python tools/modern_characters.py DICT > zhushu/grammar/modern/data/characters.tsv
DICT is dict.txt of jieba 0.42.1 (MIT licence, Sun Junyi): lines of word, frequency and tag.
"""

import math
import sys
from collections import Counter, defaultdict
from pathlib import Path

CLASSES = {"n": "n", "v": "v", "vn": "v", "a": "a", "ad": "a", "an": "a", "z": "a"}
# Rarer words were tagged automatically, and would teach the tagger's mistakes.
LEAST_FREQUENCY = 12
# Imagined words of the usual mix of classes, added to every character's: more trusts a rare character less.
PRIOR_WORDS = 2.0


def main() -> None:
    counts: dict[str, list[Counter[str]]] = defaultdict(lambda: [Counter(), Counter()])
    total: Counter[str] = Counter()
    for word, frequency, tag in map(str.split, Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()):
        if len(word) == 2 and tag in CLASSES and int(frequency) >= LEAST_FREQUENCY:
            total[CLASSES[tag]] += 1
            for place, character in enumerate(word):
                counts[character][place][CLASSES[tag]] += 1
    print("# Made by tools/modern_characters.py from the dictionary of jieba (MIT licence, Sun Junyi).")
    print("# A character, then its log odds for a verb and an adjective against a noun: first in a word, then last.")
    for character, places in sorted(counts.items()):
        odds = []
        for seen in places:
            lift = {code: seen[code] * total.total() / total[code] + PRIOR_WORDS for code in "nva"}
            odds += [math.log(lift[code] / lift["n"]) for code in "va"]
        print(character, *(f"{value:.1f}" for value in odds), sep="\t")


if __name__ == "__main__":
    main()
