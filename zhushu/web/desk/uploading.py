"""The upload of a commentary, a classic or both, and of new files for an edition."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from zhushu.library.documents import load_classic
from zhushu.library.models import Edition
from zhushu.pipeline import intake
from zhushu.pipeline.models import Job
from zhushu.text.classic import Classic
from zhushu.text.errors import InputError
from zhushu.web.desk.access import editor_of, find_edition, for_editors
from zhushu.web.desk.file_forms import DescriptionForm, FilesForm
from zhushu.web.desk.holding import LIMITS
from zhushu.web.refusals import translated


class ClassicChoice(forms.Form):
    base = forms.ModelChoiceField(
        Edition.objects.none(),
        label=gettext_lazy("A classic in the library"),
        empty_label=gettext_lazy("Suggest one"),
        to_field_name="slug",
        required=False,
    )

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["base"].queryset = intake.usable_classics()  # type: ignore[attr-defined]


class UploadPage:
    """The forms of the upload page, which are checked together."""

    def __init__(self, request: HttpRequest) -> None:
        data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
        self.commentary, self.about = FilesForm(data, files), DescriptionForm(data)
        self.classic = FilesForm(data, files, prefix="classic")
        self.about_classic = DescriptionForm(data, prefix="classic")
        self.choice = ClassicChoice(data)
        self.suggested: Edition | None = None
        self._editor = editor_of(request)

    @property
    def has_errors(self) -> bool:
        parts = (self.commentary, self.about, self.classic, self.about_classic, self.choice)
        # Asking cleans a form, and every one must be cleaned for its files to be held.
        return sum(len(form.errors) for form in parts) > 0

    def submit(self) -> tuple[Job, bool] | None:
        """The job to follow and whether its files are new, or None if the editor has something to mend or confirm."""
        if self.has_errors:
            return None
        commentary, base = self.commentary.document, self.choice.cleaned_data["base"]
        if self.classic.document and base and not base.sample:
            self.choice.add_error("base", _("Choose a classic here or upload a new one, but not both."))
        elif self.classic.document:
            base, classic = None, _checked(self.classic, None)
            if classic and commentary:
                _checked(self.commentary, classic)
        elif not commentary:
            self.commentary.add_error("files", _("Choose a file."))
        elif base:
            _checked(self.commentary, load_classic(base))
        elif suggested := intake.suggest_classic(commentary):
            self._suggest(suggested)
        else:
            problem = _("This text quotes no classic in the library. Upload its classic below; your files are held.")
            self.choice.add_error("base", problem)
        return None if self.has_errors or self.suggested else self._store(base)

    def _suggest(self, classic: Edition) -> None:
        self.suggested = classic
        self.choice = ClassicChoice(initial={"base": classic.slug})
        title = self.about.cleaned_data["title"] or _title(self.commentary, classic)
        self.about = DescriptionForm(initial=self.about.cleaned_data | {"title": title})

    @transaction.atomic
    def _store(self, base: Edition | None) -> tuple[Job, bool]:
        for files, about in ((self.classic, self.about_classic), (self.commentary, self.about)):
            if files.upload:
                description = about.description(_title(files, base))
                job, new = intake.add_edition(files.upload, description, base=base, user=self._editor)
                base = job.edition
        return job, new


@for_editors("GET", "POST")
def upload(request: HttpRequest) -> HttpResponse:
    page = UploadPage(request)
    outcome = page.submit() if request.method == "POST" else None
    for form in (page.commentary, page.classic):
        if outcome:
            form.release()
        else:
            form.hold()
    if not outcome:
        return render(request, "desk/upload.html", {"page": page, "limits": LIMITS})
    job, new = outcome
    if not new:
        messages.info(request, _("The library has these files already, as %(edition)s.") % {"edition": job.edition})
    return redirect("job", job.pk)


@for_editors("GET", "POST")
def replace(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_edition(slug)
    present = edition.source or edition.sources.latest("id")
    form = FilesForm(request.POST, request.FILES, present=present) if request.method == "POST" else FilesForm()
    if form.is_valid():
        if not form.document:
            form.add_error("files", _("Choose a file."))
        elif edition.base is None or edition.base.revision:
            _checked(form, load_classic(edition.base) if edition.base else None)
    if form.is_valid() and form.upload:
        job = intake.replace_source(edition, form.upload, user=editor_of(request))
        form.release()
        return redirect("job", job.pk)
    form.hold()
    return render(request, "desk/replace.html", {"edition": edition, "form": form, "limits": LIMITS})


def _checked(form: FilesForm, classic: Classic | None) -> Classic | None:
    assert form.document is not None
    try:
        return intake.check_document(form.document, classic)
    except InputError as error:
        form.add_error("files", translated(error))
        return None


def _title(form: FilesForm, base: Edition | None) -> str:
    assert form.document is not None
    return intake.suggest_title(form.document, form.first_name, base.work.title if base else "")
