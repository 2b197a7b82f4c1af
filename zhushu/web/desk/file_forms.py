"""The forms that describe an edition and hand in its files."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from zhushu.library.models.editions import NAME_LENGTH, Source
from zhushu.library.shelving import EARLIEST_YEAR, LATEST_YEAR, Description, Upload
from zhushu.pipeline import intake
from zhushu.text.character_table import read_character_table
from zhushu.text.document import Document, SourceFile
from zhushu.text.errors import DoubtfulEncodingError, InputError
from zhushu.web.desk import holding
from zhushu.web.refusals import translated

ENCODINGS = {
    "utf-8": "UTF-8",
    "cp950": "Big5",
    "gb18030": "GB18030 / GBK",
    "utf-16-le": "UTF-16 LE",
    "utf-16-be": "UTF-16 BE",
}


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.Field):
    """Its value is taken by `FilesForm`, since the files may also be those held from the last try."""

    widget = forms.FileInput


def _name(label: Any, help_text: Any = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, max_length=NAME_LENGTH, required=False)


class DescriptionForm(forms.Form):
    title = _name(_("Title"))
    label = _name(_("Edition"), _("Such as 四庫全書."))
    author = _name(_("Author"))
    dynasty = _name(_("Dynasty"))
    year = forms.IntegerField(
        label=_("Year"),
        help_text=_("It orders the glosses. Write -400 for 400 BCE."),
        min_value=EARLIEST_YEAR,
        max_value=LATEST_YEAR,
        required=False,
    )
    terms = forms.CharField(
        label=_("Terms of use"), help_text=_("They go into every export."), max_length=2000, required=False
    )

    def description(self, default_title: str = "") -> Description:
        return Description(**self.cleaned_data | {"title": self.cleaned_data["title"] or default_title})


class FilesForm(forms.Form):
    """One edition's files. Once valid, `upload` and `document` hold them, or are None if no file was chosen."""

    # Django moves a declared field into `fields`, so this does not hide the form's own `files`.
    files: Any = FilesField(label=_("Files"), widget=_SeveralFiles, required=False)
    encoding = forms.CharField(
        label=_("Encoding"),
        widget=forms.Select(choices=[("", _("Find it out")), *ENCODINGS.items()]),
        max_length=40,
        required=False,
    )
    table = FilesField(
        label=_("Character table"),
        help_text=_("Says what characters such as &KR0001; stand for, like Kanripo’s gaiji list."),
        required=False,
    )

    def __init__(self, *arguments: Any, present: Source | None = None, **options: Any) -> None:
        """`present` is what these files replace. Its files or its table are kept if only the other is given."""
        super().__init__(*arguments, **options)
        self._present = present
        self.upload: Upload | None = None
        self.document: Document | None = None
        self.readings: list[tuple[str, str, str]] = []  # of a doubtful file: encoding, its name, and the opening
        self.chosen: dict[str, list[SourceFile]] = {}
        self.tokens: dict[str, str] = {}

    def clean(self) -> None:
        files, table = self._take("files"), self._take("table")
        try:
            characters = read_character_table(table[0].content) if table else {}
        except InputError as error:
            self.add_error("table", translated(error))
            return
        if self._present:
            characters = characters or self._present.characters
            if not files and not self.errors and (table or self.cleaned_data["encoding"]):
                files = [SourceFile(file.name, bytes(file.content)) for file in self._present.files.all()]
                self.cleaned_data["encoding"] = self.cleaned_data["encoding"] or self._present.encoding
        if not files:
            return
        try:
            upload = intake.gather(files, self.cleaned_data.get("encoding", ""), characters)
            self.upload, self.document = upload, intake.read_upload(upload)
        except DoubtfulEncodingError as doubt:
            self.readings = [(name, ENCODINGS.get(name, name), text) for name, text in doubt.readings.items()]
            self.add_error("encoding", gettext("This file can be read in more than one way. Choose the right reading."))
        except InputError as error:
            self.add_error("files", translated(error))

    @property
    def first_name(self) -> str:
        return self.chosen["files"][0].name

    def hold(self) -> None:
        """Call it before showing the form again."""
        for name, files in self.chosen.items():
            if files and name not in self.tokens:
                self.tokens[name] = holding.hold(files)

    def release(self) -> None:
        for token in self.tokens.values():
            holding.release(token)

    def _take(self, name: str) -> list[SourceFile]:
        """The files just chosen, or else those held from the last try, unless the editor has unticked them."""
        field = self.add_prefix(name)
        fresh, token = self.files.getlist(field) if self.files else [], self.data.get(f"{field}-held", "")
        files = []
        if fresh:
            try:
                intake.check_sizes([(file.name or "", file.size or 0) for file in fresh])
                files = [SourceFile(file.name or "", file.read()) for file in fresh]
            except InputError as error:
                self.add_error(name, translated(error))
        elif token and (files := holding.held(token)):
            self.tokens[name] = token
        elif token:
            self.add_error(name, gettext("The files that you chose are no longer held. Choose them again."))
        self.chosen[name] = files
        return files
