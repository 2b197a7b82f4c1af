"""The interface's names for roles and word classes."""

from django.utils.translation import pgettext_lazy

ROLES = {
    "subject": pgettext_lazy("role", "subject"),
    "object": pgettext_lazy("role", "object"),
    "modifier": pgettext_lazy("role", "modifier"),
    "coordination": pgettext_lazy("role", "conjunct"),
}
WORD_CLASSES = {
    "name": pgettext_lazy("word class", "personal name"),
    "state": pgettext_lazy("word class", "state"),
    "place": pgettext_lazy("word class", "place name"),
    "title": pgettext_lazy("word class", "title"),
    "person": pgettext_lazy("word class", "noun (person)"),
    "time": pgettext_lazy("word class", "noun (time)"),
    "position": pgettext_lazy("word class", "noun (position)"),
    "thing": pgettext_lazy("word class", "noun"),
    "number": pgettext_lazy("word class", "number"),
    "pronoun": pgettext_lazy("word class", "pronoun"),
    "question": pgettext_lazy("word class", "question word"),
    "nominaliser": pgettext_lazy("word class", "nominaliser"),
    "verb": pgettext_lazy("word class", "verb"),
    "speech": pgettext_lazy("word class", "verb (speech)"),
    "causative": pgettext_lazy("word class", "verb (causative)"),
    "adjective": pgettext_lazy("word class", "adjective"),
    "adverb": pgettext_lazy("word class", "adverb"),
    "negation": pgettext_lazy("word class", "negation"),
    "auxiliary": pgettext_lazy("word class", "auxiliary"),
    "interjection": pgettext_lazy("word class", "interjection"),
    "copula": pgettext_lazy("word class", "copula"),
    "preposition": pgettext_lazy("word class", "preposition"),
    "conjunction": pgettext_lazy("word class", "conjunction"),
    "genitive": pgettext_lazy("word class", "linking particle"),
    "relativiser": pgettext_lazy("word class", "relativiser"),
    "initial": pgettext_lazy("word class", "opening particle"),
    "final": pgettext_lazy("word class", "final particle"),
    "suffix": pgettext_lazy("word class", "suffix"),
}
