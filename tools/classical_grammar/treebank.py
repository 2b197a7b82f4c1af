"""Read CoNLL-U in the Kyoto treebank's scheme as this grammar's word classes and kinds of evidence."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from zhushu.grammar.classical.lexicon import word_classes
from zhushu.text.folding import fold

# The first pattern that matches "UPOS XPOS" gives the class.
CLASS_PATTERNS = {
    "state": "PROPN.*国名",
    "place": "PROPN.*地名",
    "name": "PROPN",
    "title": "NOUN.*人,役割",
    "person": "NOUN.*名詞,人,",
    "time": "NOUN.*名詞,時",
    "position": "NOUN.*固定物,関係",
    "number": "NUM",
    "question": "PRON.*疑問",
    "pronoun": "PRON",
    "adjective": "VERB.*描写",
    "speech": "VERB.*伝達",
    "causative": "VERB.*使役",
    "verb": "VERB",
    "negation": "ADV.*否定",
    "adverb": "ADV",
    "copula": "AUX.*存在",
    "auxiliary": "AUX",
    "preposition": "ADP",
    "conjunction": "CCONJ",
    "genitive": "SCONJ",
    "relativiser": "PART.*体言化",
    "nominaliser": "PART.*提示",
    "initial": "PART.*句頭",
    "suffix": "PART.*接尾辞",
    "final": "PART",
    "interjection": "INTJ",
    "thing": "",
}
RELATIONS = {
    "root": "root",
    "subject": "nsubj",
    "topic": "nsubj:outer",
    "clause-subject": "csubj",
    "object": "obj",
    "recipient": "iobj",
    "complement": "ccomp",
    "pivot": "xcomp",
    "conjunct": "conj",
    "serial": "parataxis",
    "attribute": "nmod compound amod det nummod",
    "relative": "acl",
    "adverb": "advmod aux discourse case mark cc cop",
    "oblique": "obl vocative dislocated expl list",
    "circumstance": "advcl",
    "part": "flat fixed compound:redup clf",
}
EVIDENCE_OF = {relation: evidence for evidence, relations in RELATIONS.items() for relation in relations.split()}
NAMES = ("name", "place", "state")


@dataclass(frozen=True, slots=True)
class Token:
    text: str  # folded
    word_class: str
    tag: str  # the treebank's finer class
    head: int  # a root is its own head
    evidence: str


def class_of(text: str, upos: str, xpos: str) -> str:
    name = next(name for name, pattern in CLASS_PATTERNS.items() if re.match(pattern, f"{upos} {xpos}"))
    return "final" if name == "nominaliser" and text != "者" else name


def _token(row: list[str], below: set[str]) -> Token:
    name = class_of(row[1], row[3], row[4])
    evidence = EVIDENCE_OF.get(row[7]) or EVIDENCE_OF.get(row[7].split(":")[0], "oblique")
    groups = word_classes()[name].groups
    if "F" in groups:
        if evidence in ("adverb", "part", "attribute"):
            name, evidence = "conjunction" if row[7] == "cc" else name, "marker"
        else:
            name = "verb" if name in ("copula", "preposition") else "thing"
    elif name == "auxiliary" and evidence != "adverb":
        name = "verb"
    elif "P" in groups and evidence in ("subject", "object") and below <= {"amod", "nmod", "det", "case", "conj"}:
        name = "thing"  # the treebank keeps a verb's tag where it serves as a noun; this grammar converts it
    head = int(row[6]) or int(row[0])
    return Token(fold(row[1]), name, row[4], head - 1, evidence)


def _join_names(tokens: list[Token]) -> list[Token]:
    """Make one word of a surname and a given name."""
    joined: list[Token] = []
    places: list[int] = []
    for at, token in enumerate(tokens):
        follows = token.evidence == "part" and token.head < at and places[token.head] == len(joined) - 1
        if follows and token.word_class == joined[-1].word_class == "name":
            joined[-1] = replace(joined[-1], text=joined[-1].text + token.text)
        else:
            joined.append(token)
        places.append(len(joined) - 1)
    return [replace(token, head=places[token.head]) for token in joined]


def read_treebank(path: Path) -> Iterator[tuple[str, list[Token]]]:
    """Give each sentence's id and words."""
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        rows = [line.split("\t") for line in block.splitlines() if line[:1].isdigit()]
        name = re.search(r"sent_id = (\S+)", block)
        if name and rows and not any(row[3] in ("SYM", "PUNCT") for row in rows):
            yield name[1], _join_names([_token(row, {r[7] for r in rows if r[6] == row[0]}) for row in rows])
