"""The form in which an editor rewords a gloss or writes a new one, pointing at its words in the two texts."""

import re
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from zhushu.annotation import phonology
from zhushu.annotation.model import Gloss, Note, Reading
from zhushu.library.anchors import bare
from zhushu.library.texts import Texts
from zhushu.text.classic import Classic
from zhushu.text.document import Span
from zhushu.web.desk.panes import Pane

_KINDS = {
    "meaning": _("Meaning"),
    "sound": _("Sound"),
    "form loan": _("Form: a loan"),
    "form variant": _("Form: a variant"),
    "form emendation": _("Form: an emendation"),
}
# Characters offered on each side of a statement, and of the words that a note is on. More lets an editor reach a word
# that the aligner put far off, and gives a common word more places to choose from.
_NOTE_REACH, _CLASSIC_REACH = 400, 150
_READING = re.compile("音?(?P<fanqie>..)[反切]|(?P<tone>[平上去入])聲|音?(?P<homophone>.)")


class GlossForm(forms.Form):
    """Words are typed or selected, and found again by their text. The `_at` offsets only say which occurrence."""

    statement = forms.CharField(label=_("The commentary’s words"), max_length=5000)
    word = forms.CharField(label=_("The word of the classic"), max_length=100)
    definition = forms.CharField(label=_("Definition"), max_length=2000)
    kind = forms.ChoiceField(label=_("Kind"), choices=_KINDS)
    speaker = forms.CharField(
        label=_("Speaker"), help_text=_("Only if the commentary cites someone."), max_length=100, required=False
    )
    statement_at = forms.IntegerField(widget=forms.HiddenInput, min_value=0, required=False)
    word_at = forms.IntegerField(widget=forms.HiddenInput, min_value=0, required=False)

    def __init__(self, data: Any, texts: Texts, note: Note, old: Gloss | None = None, **options: Any) -> None:
        super().__init__(data, **options)
        self._texts, self._note, self._old = texts, note, old
        self._scope = Span(note.classic_start or 0, note.classic_end or 0)
        self._in_note, self._in_classic = Span(note.start, note.end), self._scope
        self._statement = self._word = None
        self.gloss: Gloss | None = None
        if old:
            self._statement, self._word = Span(old.start, old.end), Span(old.classic_start, old.classic_end)
            near = Span(max(note.start, old.start - _NOTE_REACH), min(note.end, old.end + _NOTE_REACH))
            self._in_note, self._in_classic = _joined(near, self._statement), _joined(self._scope, self._word)
            self.initial = self._initial(old)
        self._in_classic = _widened(self._in_classic, texts.classic)

    @property
    def note_pane(self) -> Pane:
        return Pane.of(self._texts.commentary.text, self._in_note, self._statement)

    @property
    def classic_pane(self) -> Pane:
        return Pane.of(self._texts.classic.text, self._in_classic, self._word)

    @property
    def places(self) -> list[tuple[int, Pane, bool]]:
        """Each occurrence of the word if there are several: its offset, its surroundings, and whether it is chosen."""
        spans = self._occurrences(self["word"].value() or "")
        panes = [(span.start, Pane.around(self._texts.classic.text, span, 6), span == self._word) for span in spans]
        return panes if len(panes) > 1 else []

    def clean(self) -> None:
        self._statement = self._find_statement() if "statement" in self.cleaned_data else None
        self._word = self._find_word() if "word" in self.cleaned_data else None
        if self._statement and self._word and not self.errors:
            self.gloss = self._gloss(self._statement, self._word)

    def _initial(self, old: Gloss) -> dict[str, Any]:
        return {
            "statement": self._texts.commentary.text[old.start : old.end].replace("\n", ""),
            "word": self._texts.classic.text[old.classic_start : old.classic_end].replace("\n", ""),
            "definition": old.definition,
            "kind": f"form {old.subtype}" if old.kind == "form" else old.kind,
            "speaker": old.speaker,
            "statement_at": old.start,
            "word_at": old.classic_start,
        }

    def _occurrences(self, word: str) -> list[Span]:
        return self._texts.in_classic.occurrences(bare(word), self._in_classic)

    def _find_statement(self) -> Span | None:
        if self._old and not {"statement", "statement_at"} & set(self.changed_data):
            return Span(self._old.start, self._old.end)
        spans = self._texts.in_commentary.occurrences(self.cleaned_data["statement"], self._in_note)
        if not spans:
            self.add_error("statement", gettext("The note does not have these words. Select them in it, or copy them."))
        return min(spans, key=lambda span: abs(span.start - (self.cleaned_data.get("statement_at") or 0)), default=None)

    def _find_word(self) -> Span | None:
        spans, at = self._occurrences(self.cleaned_data["word"]), self.cleaned_data.get("word_at")
        place = self._texts.in_classic.place
        pointed = [span for span in spans if at is not None and place(span.start) == place(at)]
        likely = pointed or [span for span in spans if self._scope.start <= span.start < self._scope.end] or spans
        if len(likely) == 1:
            return likely[0]
        if likely:
            self.add_error("word", gettext("The classic has this word more than once here. Choose which is meant."))
        else:
            self.add_error(
                "word", gettext("The classic does not have this word here. Select it in the classic’s text.")
            )
        return None

    def _gloss(self, statement: Span, word: Span) -> Gloss:
        kind, _space, subtype = self.cleaned_data["kind"].partition(" ")
        definition, written = self.cleaned_data["definition"], self._texts.classic.text[word.start : word.end]
        own = self._texts.in_commentary.occurrences(bare(written), statement)
        headword = self._texts.commentary.text[own[0].start : own[0].end] if own else written
        gloss = Gloss(
            "".join(headword.split()),
            kind,
            definition,
            *statement,
            *word,
            layer=self._note.layer,
            speaker=self.cleaned_data["speaker"],
            subtype=subtype or "general",
            reading=_reading(written, definition) if kind == "sound" else Reading(),
        )
        if not (old := self._old):
            return gloss
        gloss = replace(gloss, layer=old.layer, formula=old.formula, alternative=old.alternative)
        if (old.classic_start, old.classic_end) == word:
            gloss = replace(gloss, headword=old.headword)
            if (old.kind, old.definition) == (kind, definition):
                gloss = replace(gloss, reading=old.reading)
        return replace(gloss, subtype=old.subtype) if kind == old.kind and not subtype else gloss


def _joined(one: Span, other: Span) -> Span:
    return Span(min(one.start, other.start), max(one.end, other.end))


def _widened(span: Span, classic: Classic) -> Span:
    """Towards the ends of the passages that it lies in."""
    passages = [passage for passage in classic.passages if passage.start < span.end and passage.end > span.start]
    start, end = (passages[0].start, passages[-1].end) if passages else span
    return _joined(span, Span(max(start, span.start - _CLASSIC_REACH), min(end, span.end + _CLASSIC_REACH)))


def _reading(word: str, definition: str) -> Reading:
    """The parts of a reading written as commentators write it: 紆問反, 去聲 or 音洛."""
    found = _READING.fullmatch(definition.rstrip("。").replace("声", "聲")) if bare(definition) else None
    return phonology.read(word, **found.groupdict("")) if found else Reading()
