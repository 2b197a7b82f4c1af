"""Which records of the index are live, and counts made ahead of time. All of it can be rebuilt: backups skip it."""

from typing import NamedTuple

from django.db import models

from zhushu.library.models import Edition


class Section(NamedTuple):
    """The records of one generation that share a scope and a layer. A back end knows nothing of editions but this."""

    number: int  # random, so that a database put back to an earlier state never claims another run's records
    scope: str
    layer: str
    size: int  # positions in use; a correction may have left some empty


class Generation(models.Model):
    """One run of indexing one edition. Searches see it from the moment when it becomes live, and so see it whole."""

    class State(models.TextChoices):
        BUILDING = "building"
        LIVE = "live"
        RETIRED = "retired"

    # It outlasts its edition, to say which records are left to delete.
    edition = models.ForeignKey(Edition, models.SET_NULL, null=True, related_name="+")
    index = models.TextField()
    state = models.CharField(max_length=10, choices=State, default=State.BUILDING)
    revision = models.PositiveIntegerField()
    folding = models.BigIntegerField()
    sections = models.JSONField(default=list)  # the fields of each `Section`
    pending = models.JSONField(default=list)  # keys of corrected glosses that it may not show yet

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["index", "edition"], condition=models.Q(state="live"), name="one_live_generation"
            )
        ]

    def __str__(self) -> str:
        return f"{self.index} {self.pk}"

    def list_sections(self) -> list[Section]:
        return [Section(*section) for section in self.sections]


class Tally(models.Model):
    """How many records of each section hold a character, so that counting 之 costs no more than counting 鮮."""

    generation = models.ForeignKey(Generation, models.CASCADE, related_name="+", db_index=False)
    token = models.TextField()  # a folded character, or = and a character as written
    counts = models.TextField()  # numbers with spaces between, in the order of the generation's sections

    class Meta:
        constraints = [models.UniqueConstraint(fields=["generation", "token"], name="tally_token")]

    def __str__(self) -> str:
        return self.token
