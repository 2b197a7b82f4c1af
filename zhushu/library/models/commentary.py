"""What the analysis of a commentary found.

`start` and `end` count in the edition's own `Text`, `classic_start` and `classic_end` in that of its base. Each row
carries its own words, so that no page has to load a whole book. Re-analysis changes the row ids.
"""

from typing import Self, TypeVar

from django.db import models

from zhushu.library.models.editions import Edition
from zhushu.library.models.passages import Passage

_Row = TypeVar("_Row", bound=models.Model)


class StretchQuerySet(models.QuerySet[_Row]):
    def public(self) -> Self:
        return self.filter(edition__in=Edition.objects.public())

    def touching(self, classic_start: int, classic_end: int) -> Self:
        """Rows that overlap a span of the classic. Filter by edition as well: offsets alone name no classic."""
        return self.filter(classic_start__lt=classic_end, classic_end__gt=classic_start)


class Stretch(models.Model):
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    juan = models.TextField(blank=True)
    page = models.TextField(blank=True)

    class Meta:
        abstract = True


class Quotation(Stretch):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="quotations", db_index=False)
    passage = models.ForeignKey(Passage, models.DO_NOTHING, related_name="quotations")  # the one it begins in
    classic_start = models.PositiveIntegerField()
    classic_end = models.PositiveIntegerField()
    text = models.TextField()
    confidence = models.FloatField()
    variants = models.JSONField(default=list)  # objects with the fields of `zhushu.alignment.model.Variant`

    objects = StretchQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["edition", "start"]),
            models.Index(fields=["edition", "classic_start", "classic_end"]),
        ]

    def __str__(self) -> str:
        return self.text[:20]


class Note(Stretch):
    """Its lasting name is its edition's slug and its `start`. A note that could not be placed has no passage."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="notes", db_index=False)
    passage = models.ForeignKey(Passage, models.DO_NOTHING, null=True, related_name="notes")  # the one it begins in
    classic_start = models.PositiveIntegerField(null=True)
    classic_end = models.PositiveIntegerField(null=True)
    layer = models.TextField()
    text = models.TextField()

    objects = StretchQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["edition", "start"]),
            models.Index(fields=["edition", "classic_start", "classic_end"]),
        ]

    def __str__(self) -> str:
        return self.text[:20]


class GlossQuerySet(StretchQuerySet["Gloss"]):
    def standing(self) -> Self:
        """All but those that an editor rejected."""
        return self.exclude(review=Gloss.Review.REJECTED)

    def public(self) -> Self:
        return super().public().standing()


class Gloss(Stretch):
    """Its lasting name is its edition's slug and its `key`. `start` and `end` span the statement."""

    class Kind(models.TextChoices):
        MEANING = "meaning"
        SOUND = "sound"
        FORM = "form"

    class Review(models.TextChoices):
        UNREVIEWED = "unreviewed"
        ACCEPTED = "accepted"
        EDITED = "edited"
        ADDED = "added"
        REJECTED = "rejected"

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="glosses", db_index=False)
    passage = models.ForeignKey(Passage, models.DO_NOTHING, related_name="glosses")
    key = models.TextField()
    classic_start = models.PositiveIntegerField()
    classic_end = models.PositiveIntegerField()

    headword = models.TextField()  # as the commentary writes it
    term = models.TextField()  # the entry it is filed under: the classic's form, graphic variants folded
    term_key = models.TextField()  # `term` fully folded, so that 鲜 finds 鮮 and 后 finds both 後 and 后
    kind = models.CharField(max_length=10, choices=Kind)
    subtype = models.TextField()
    definition = models.TextField()
    core = models.TextField(blank=True)  # of a modern definition, its short core
    sense_key = models.TextField()  # equal for definitions that differ only in script or punctuation
    statement = models.TextField()
    quotation = models.TextField()  # the words of the classic around the headword
    quotation_start = models.PositiveIntegerField()  # where they begin in the classic
    speaker = models.TextField(blank=True)
    layer = models.TextField()
    formula = models.TextField(blank=True)
    alternative = models.BooleanField(default=False)
    confidence = models.FloatField()
    review = models.CharField(max_length=10, choices=Review, default=Review.UNREVIEWED)

    fanqie = models.TextField(blank=True)
    homophone = models.TextField(blank=True)
    tone = models.TextField(blank=True)
    middle_chinese = models.TextField(blank=True)

    objects = GlossQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "glosses"
        constraints = [models.UniqueConstraint(fields=["edition", "key"], name="gloss_key")]
        indexes = [
            # The last three let headwords be counted from the index alone.
            models.Index(fields=["term_key", "term", "passage", "edition", "review"], name="gloss_term"),
            # PostgreSQL uses only such an index for a prefix.
            models.Index(fields=["term_key"], name="gloss_term_prefix", opclasses=["text_pattern_ops"]),
            models.Index(fields=["sense_key"]),
            models.Index(fields=["edition", "start"]),
        ]

    def __str__(self) -> str:
        return self.statement
