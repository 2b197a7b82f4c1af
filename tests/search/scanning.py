"""Random queries with their written form, and the plain scan that says what they must find."""

import re

from hypothesis import strategies as st

from zhushu.search.query import Either, Every, Near, Phrase

# So few that random phrases occur: three spellings of one word, two of another, and the hard cases of Unicode.
LETTERS = "說説说後后之也□\U00020000\U00031350\ue000\U00100001"
PUNCTUATION = "，。「\n　/"
_SAME = str.maketrans("説说后", "說說後")

_inner = st.text(LETTERS + "???", max_size=2)
_letter = st.sampled_from(LETTERS)
phrases = (_letter | st.tuples(_letter, _inner, _letter).map("".join)).map(Phrase)


def _groups(parts):
    several = st.lists(parts, min_size=2, max_size=2).map(tuple)
    return st.builds(Either, several) | st.builds(Every, several) | st.builds(Every, st.tuples(parts), st.tuples(parts))


conditions = st.recursive(phrases | st.builds(Near, phrases, phrases, st.integers(0, 4)), _groups, max_leaves=5)


def write(condition):
    match condition:
        case Phrase(tokens):
            return tokens
        case Near(first, second, distance):
            return f"{write(first)} NEAR/{distance} {write(second)}"
        case Every(wanted, unwanted):
            return f"({' '.join([*map(write, wanted), *(f'NOT {write(part)}' for part in unwanted)])})"
        case Either(options):
            return f"({' OR '.join(map(write, options))})"


def scan(condition, text, exact):
    """It shares no code with the product: regular expressions on the text without its punctuation."""

    def holds(pattern):
        pattern, bare = pattern.replace("?", "."), re.sub(f"[{PUNCTUATION}]", "", text)
        return bool(re.search(pattern, bare) if exact else re.search(pattern.translate(_SAME), bare.translate(_SAME)))

    match condition:
        case Phrase(tokens):
            return holds(tokens)
        case Near(Phrase(first), Phrase(second), distance):
            return holds(f"{first}.{{0,{distance}}}{second}|{second}.{{0,{distance}}}{first}")
        case Every(wanted, unwanted):
            return all(scan(p, text, exact) for p in wanted) and not any(scan(p, text, exact) for p in unwanted)
        case Either(options):
            return any(scan(option, text, exact) for option in options)
