"""Filters for the desk: the names and colours of states, why a job stopped, and long quotations cut short."""

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from zhushu.pipeline.models import Job
from zhushu.text.errors import Wording
from zhushu.web.desk.progress import STATE_NAMES
from zhushu.web.refusals import translated
from zhushu.web.site.typesetting import abridged

register = template.Library()

_NAMES = STATE_NAMES | {
    "draft": _("Draft"),
    "published": _("Published"),
    "withdrawn": _("Withdrawn"),
    "unreviewed": pgettext_lazy("review", "Not reviewed"),
    "accepted": pgettext_lazy("review", "Accepted"),
    "edited": pgettext_lazy("review", "Edited"),
    "added": pgettext_lazy("review", "Added"),
    "rejected": pgettext_lazy("review", "Rejected"),
}
_TONES = {
    **dict.fromkeys(("done", "published", "accepted", "edited", "added"), "success"),
    **dict.fromkeys(("draft", "running"), "warning"),
    **dict.fromkeys(("failed", "rejected"), "error"),
}


@register.filter
def state_name(state: str) -> str:
    """Of a job, an edition or a gloss's review."""
    return str(_NAMES[state])


@register.filter
def state_badge(state: str) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', _TONES.get(state, ""), _NAMES[state])


@register.filter
def job_cause(job: Job) -> str:
    return translated(Wording.from_json(job.cause)) if job.cause else job.error


@register.filter
def abridge(text: str) -> str:
    """Its two ends, which are what a moved boundary changes."""
    return abridged(text, 60)
