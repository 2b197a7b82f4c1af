"""The page on which formulae are switched off or added for one commentary, with a preview of what that changes."""

from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from zhushu.annotation.formulae import MAX_ADDED, list_formulae, parse_patterns
from zhushu.annotation.templates import MAX_LENGTH
from zhushu.library import correcting
from zhushu.library.models import Edition
from zhushu.library.texts import texts_of
from zhushu.library.trials import try_formulae
from zhushu.text.document import Span
from zhushu.text.errors import InputError
from zhushu.web.desk.access import editor_of, find_commentary, for_editors
from zhushu.web.desk.effects import analyse_again
from zhushu.web.desk.panes import Pane
from zhushu.web.refusals import translated

# Glosses listed under each heading of a preview; the rest are counted.
EXAMPLES = 40
_REACH = 12


class FormulaeForm(forms.Form):
    used = forms.MultipleChoiceField(choices=lambda: [(each.name,) * 2 for each in list_formulae()], required=False)
    added = forms.CharField(
        label=_("Your own patterns, one a line"),
        widget=forms.Textarea({"rows": 3, "spellcheck": "false"}),
        max_length=2 * MAX_ADDED * MAX_LENGTH,
        required=False,
    )
    part = forms.IntegerField(required=False)

    def clean_added(self) -> list[str]:
        lines = list(dict.fromkeys(line.strip() for line in self.cleaned_data["added"].splitlines() if line.strip()))
        try:
            parse_patterns(lines)
        except InputError as error:
            raise forms.ValidationError("%(cause)s", params={"cause": translated(error)}) from error
        return lines


@for_editors("GET", "POST")
def formulae(request: HttpRequest, slug: str) -> HttpResponse:
    edition = find_commentary(slug)
    names = [formula.name for formula in list_formulae()]
    initial = {
        "used": [name for name in names if name not in edition.disabled_formulae],
        "added": "\n".join(edition.added_formulae),
    }
    form = FormulaeForm(request.POST if request.method == "POST" else None, initial=initial)
    context: dict[str, Any] = {"edition": edition, "form": form}
    if form.is_valid():
        disabled, added = [name for name in names if name not in form.cleaned_data["used"]], form.cleaned_data["added"]
        if "save" not in request.POST:
            context["preview"] = _preview(edition, disabled, added, form.cleaned_data["part"] or 1)
        elif (disabled, added) == (edition.disabled_formulae, edition.added_formulae):
            return redirect(request.path)
        else:
            correcting.set_formulae(edition, disabled, added, editor_of(request))
            return analyse_again(request, edition, gettext("The formulae are saved."), request.path)
    counts = dict(edition.glosses.standing().values_list("formula").annotate(Count("id")))
    used = form["used"].value()
    context["formulae"] = [(each, each.name in used, counts.get(each.name, 0)) for each in list_formulae()]
    return render(request, "desk/formulae.html", context)


def _preview(edition: Edition, disabled: list[str], added: list[str], part: int) -> dict[str, Any]:
    trial, text = try_formulae(edition, disabled, added, part), texts_of(edition).commentary.text
    groups = (
        (gettext("Would be gained"), len(trial.gained), trial.gained),
        (gettext("Would be lost or read otherwise"), len(trial.lost), trial.lost),
        (gettext("Would go with the formulae switched off"), trial.switched_off.count(), trial.switched_off),
    )
    return {
        "trial": trial,
        "groups": [
            (name, count, [(each, Pane.around(text, Span(each.start, each.end), _REACH)) for each in some[:EXAMPLES]])
            for name, count, some in groups
            if count
        ],
    }
