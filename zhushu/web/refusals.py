"""Gives the refusals of the packages that know no Django in the language of the page."""

from django.utils.translation import pgettext

from zhushu.text.errors import InputError, Wording


def translated(refusal: InputError | Wording) -> str:
    """Plain text that may quote the user, so a template must escape it."""
    wording = refusal.wording if isinstance(refusal, InputError) else refusal
    return wording.render(lambda template: pgettext("refusal", template))
