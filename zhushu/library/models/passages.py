"""The chapters and passages of a classic's edition."""

from django.db import models

from zhushu.library.models.editions import Edition


class Chapter(models.Model):
    edition = models.ForeignKey(Edition, models.CASCADE, related_name="chapters", db_index=False)
    number = models.PositiveIntegerField()
    title = models.TextField(blank=True)
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["edition", "number"], name="chapter_number")]

    def __str__(self) -> str:
        return self.title or str(self.number)


class Passage(models.Model):
    """A citable unit. Its lasting name is its edition's slug and its `number`; row ids change with re-analysis."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="passages", db_index=False)
    chapter = models.ForeignKey(Chapter, models.CASCADE, related_name="passages")
    number = models.TextField()
    title = models.TextField(blank=True)  # such as the name of an ode
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    text = models.TextField()
    sentences = models.JSONField(default=list)  # [start, end] in the classic
    juan = models.TextField(blank=True)
    page = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["edition", "number"], name="passage_number")]
        indexes = [models.Index(fields=["edition", "start"])]

    def __str__(self) -> str:
        return self.ref

    @property
    def ref(self) -> str:
        return f"{self.edition.work.title} {self.number}"
