"""Analyses modern Chinese notes and translations into chunks, phrases and concept forms."""

from zhushu.grammar.modern.analysis import ModernAnalysis, analyze
from zhushu.grammar.modern.core import core_of
from zhushu.grammar.modern.knowledge import load_knowledge
from zhushu.grammar.modern.register import is_modern

__all__ = ["ModernAnalysis", "analyze", "core_of", "is_modern", "load_knowledge"]
