"""Find a public sentence by its lasting name, or take one that a reader typed."""

from django.http import Http404
from django.utils.translation import gettext

from zhushu.library.models import Edition, Passage
from zhushu.pipeline.parsing import Sentence, sentences_of
from zhushu.text.errors import InputError

LONGEST_TYPED = 400  # anyone may ask, so one request gets only a fraction of a second


def find_sentence(slug: str, number: str, index: int) -> tuple[Passage, Sentence]:
    passages = Passage.objects.filter(edition__in=Edition.objects.public()).select_related("edition__work", "chapter")
    passage = None if "\0" in slug + number else passages.filter(edition__slug=slug, number=number).first()
    if passage is None or not 1 <= index <= len(passage.sentences):
        raise Http404(gettext("The library has no such sentence."))
    return passage, sentences_of(passage)[index - 1]


def check_typed(sentence: str) -> str:
    if len(sentence) > LONGEST_TYPED:
        raise InputError(gettext("Give a sentence of at most %(count)s characters.") % {"count": LONGEST_TYPED})
    return sentence
