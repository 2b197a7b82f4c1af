"""Sentence analysis, of the classical language and of the modern one."""
