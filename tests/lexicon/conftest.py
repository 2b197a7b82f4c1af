"""Small libraries for the lexicon's tests. The passages were typed for them, and are no citable edition."""

import pytest

from tests.lexicon.sample import loaded_once, sample  # noqa: F401
from zhushu.library.models import Edition, Gloss

FIRST = "有子曰：「其為人也孝弟，而好犯上者，鮮矣。君子務本，本立而道生。」"
SECOND = "子曰：「巧言令色，鮮矣仁。」"
THIRD = "子曰：「繪事後素。夏后氏以松，殷人以柏。」"


@pytest.fixture
def classic(shelve_text):
    return shelve_text(f"{FIRST}\n\n{SECOND}\n\n{THIRD}\n", "論語", year=-400)


@pytest.fixture
def comment(shelve_text, classic):
    """Adds a commentary from its notes on the three passages. A note in `after` follows the first, unbracketed."""

    def add(title, first="", second="", third="", *, after="", script=str, **description):
        first, second, third = (f"（{note}）" if note else "" for note in (first, second, third))
        text = f"{FIRST}{first}\n{after}\n\n{SECOND}{second}\n\n{THIRD}{third}\n"
        return shelve_text(script(text), title, base=classic, **description)

    return add


@pytest.fixture
def awkward_library(sample_library):
    """The sample, with markup, formulae and odd characters wherever a user's text can stand."""
    edition = Edition.objects.get(work__title="論語集注")
    edition.work.title, edition.work.author, edition.work.year = "=1+1 <b>&\"'", "@SUM(A1)", -50
    edition.work.save()
    Edition.objects.filter(pk=edition.pk).update(label="\t-2\x0b", terms="</p>]]>\u2028", slug="1_é𠀀-٣")
    definitions = ["+1", " =cmd|' /C calc'!A0", "＝1", 'a;=1\r\n"b', "𠀀\U00100001\x85", ""]
    for gloss, definition in zip(edition.glosses.order_by("start"), definitions, strict=False):
        Gloss.objects.filter(pk=gloss.pk).update(definition=definition, sense_key=definition, speaker="-<x>")
    return sample_library
