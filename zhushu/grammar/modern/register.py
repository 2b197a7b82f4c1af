"""Tells modern Chinese from classical without loading the segmenter."""

import re

# Words that modern prose cannot do without and classical prose hardly has. The exceptions are the classical words
# that contain them: 的 a target or "clearly", 了 "understand".
_MODERN = re.compile(
    r"(?<![之其鵠鹄端準准中射曰音，。、])的(?![然確确當当實实也者，反])"
    r"|[们們这這吗嗎呢]|[什怎那][么麼]|[没沒]有|[意样樣][思子]|比喻|泛指|已[经經]|[时時]候|[东東]西[，。]"
    r"|(?<![未不明曉晓了自難难易音])了[，。！？]"
)
# One marker in so many characters. Modern prose has one in about fifteen; a long classical note may quote one or two.
CHARACTERS_PER_MARKER = 40


def is_modern(text: str) -> bool:
    """Whether `text` is in modern Chinese. A text too short to show it counts as classical."""
    markers = len(_MODERN.findall(text))
    return markers > 0 and markers * CHARACTERS_PER_MARKER >= len(text)
