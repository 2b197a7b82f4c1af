"""What the grammar found in a classic's sentences, kept so that words can be looked up by their role."""

from typing import Self

from django.db import models

from zhushu.library.models.editions import Edition
from zhushu.library.models.passages import Passage


class ParsedPassage(models.Model):
    """Says that a passage's relations are stored, and from what they were derived."""

    passage = models.OneToOneField(Passage, models.CASCADE, primary_key=True, related_name="+")
    fingerprint = models.CharField(max_length=64)  # of the grammar, the text and the glosses' hints

    def __str__(self) -> str:
        return self.fingerprint


class RelationQuerySet(models.QuerySet["Relation"]):
    def public(self) -> Self:
        return self.filter(edition__in=Edition.objects.public())


class Relation(models.Model):
    """One word's role towards another. Offsets count in the classic; words are filed as a gloss's `term` is."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="+", db_index=False)
    passage = models.ForeignKey(Passage, models.CASCADE, related_name="+")
    sentence = models.PositiveIntegerField()  # its place in the passage, from 1
    role = models.CharField(max_length=12)
    head = models.TextField()
    head_key = models.TextField()
    head_start = models.PositiveIntegerField()
    head_end = models.PositiveIntegerField()
    dependent = models.TextField()
    dependent_key = models.TextField()
    dependent_start = models.PositiveIntegerField()
    dependent_end = models.PositiveIntegerField()

    objects = RelationQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["head_key", "role"]), models.Index(fields=["dependent_key", "role"])]

    def __str__(self) -> str:
        return f"{self.dependent} {self.role} {self.head}"
