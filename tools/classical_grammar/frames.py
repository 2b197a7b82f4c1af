"""Fill the model-labelled frames of frames.toml with words, to give training sentences."""

import random
import tomllib
from pathlib import Path

from treebank import Token

from zhushu.text.folding import fold

TABLE = tomllib.loads(Path(__file__).with_name("frames.toml").read_text(encoding="utf-8"))


def _token(slot: str) -> Token:
    words, head, evidence = slot.split("/")
    word_class, choices = random.choice(TABLE["lists"].get(words, words).split()).split(":")
    return Token(fold(random.choice(choices.split(","))), word_class, "", int(head) - 1, evidence)


def framed_sentences(count: int, scored: set[str]) -> list[list[Token]]:
    """Give about that many sentences, none of which is among the folded sentences `scored`."""
    sentences = ([_token(slot) for slot in frame.split()] for frame in random.choices(TABLE["frames"], k=count))
    return [sentence for sentence in sentences if "".join(token.text for token in sentence) not in scored]
