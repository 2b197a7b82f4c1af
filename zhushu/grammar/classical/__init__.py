"""Classical sentences, analysed by a left-associative grammar into the proplets of database semantics."""

from zhushu.grammar.classical.graph import relations_graph, signature
from zhushu.grammar.classical.hints import WordGloss, hints_from
from zhushu.grammar.classical.model import Hint, Parse
from zhushu.grammar.classical.parser import parse

__all__ = ["Hint", "Parse", "WordGloss", "hints_from", "parse", "relations_graph", "signature"]
