"""What editors have decided, kept apart from the rows that an analysis replaces."""

from typing import Self

from django.conf import settings
from django.db import models

from zhushu.library.models.editions import Edition


class CorrectionQuerySet(models.QuerySet["Correction"]):
    def standing(self) -> Self:
        """Those with a change that has not been undone."""
        return self.filter(models.Exists(Change.objects.filter(correction=models.OuterRef("pk"), undone_at=None)))

    def misfits(self) -> Self:
        return self.standing().filter(fits=False)


class Correction(models.Model):
    """One corrected thing. Its last change that has not been undone says what it is to be."""

    class Subject(models.TextChoices):
        GLOSS = "gloss"
        QUOTATION = "quotation"
        FORMULAE = "formulae"

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="corrections", db_index=False)
    subject = models.CharField(max_length=10, choices=Subject)
    origin = models.JSONField(null=True)  # the thing before its first change, as in `Change.state`; null if added

    # How it stands against the stored analysis. Every analysis sets these anew.
    fits = models.BooleanField(default=True)
    key = models.TextField(blank=True)  # the gloss's key or the quotation's start; empty if it does not fit
    found = models.JSONField(null=True)  # the analyser's own row for the gloss, which undoing brings back

    objects = CorrectionQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["edition", "subject", "key"])]

    def __str__(self) -> str:
        return f"{self.subject} {self.key}"


class Change(models.Model):
    """One act of an editor. Undoing marks it and deletes nothing."""

    class Action(models.TextChoices):
        ACCEPT = "accept"
        REJECT = "reject"
        EDIT = "edit"
        ADD = "add"

    correction = models.ForeignKey(Correction, models.CASCADE, related_name="changes")
    action = models.CharField(max_length=10, choices=Action)
    # The whole thing after this change. Its spans are `zhushu.library.anchors.Anchor`s: `words` in the commentary
    # and `classic_words` in the classic.
    state = models.JSONField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    undone_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.action} {self.correction}"
