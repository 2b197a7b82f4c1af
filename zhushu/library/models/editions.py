"""Works, their editions, and each edition's files and decoded text."""

from django.conf import settings
from django.db import models
from django.db.models import Q

NAME_LENGTH = 200


class Work(models.Model):
    """A classic, or a commentary on one."""

    title = models.CharField(max_length=NAME_LENGTH)
    author = models.CharField(max_length=NAME_LENGTH, blank=True)
    dynasty = models.CharField(max_length=NAME_LENGTH, blank=True)
    year = models.IntegerField(null=True, blank=True)
    classic = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="commentaries")

    class Meta:
        ordering = [models.F("year").asc(nulls_last=True), "title", "id"]

    def __str__(self) -> str:
        return self.title


class EditionQuerySet(models.QuerySet["Edition"]):
    def public(self) -> "EditionQuerySet":
        """What readers, search, the API and exports may see: analysed and published, and so is its classic."""
        published = Edition.State.PUBLISHED
        return self.filter(Q(base=None) | Q(base__state=published), state=published, revision__gt=0)

    def classics(self) -> "EditionQuerySet":
        return self.filter(base=None)

    def commentaries(self) -> "EditionQuerySet":
        return self.filter(base__isnull=False)


class Edition(models.Model):
    """One file set of a work. Its rows are replaced in one transaction, which raises `revision`."""

    class State(models.TextChoices):
        DRAFT = "draft"
        PUBLISHED = "published"
        WITHDRAWN = "withdrawn"

    work = models.ForeignKey(Work, models.PROTECT, related_name="editions")
    # For a commentary, the edition of the classic that its `classic_start` and `classic_end` count in.
    base = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="commentaries")
    # Names the edition in URLs and exports, and so never changes, not even with the title.
    slug = models.CharField(max_length=NAME_LENGTH, unique=True)
    label = models.CharField(max_length=NAME_LENGTH, blank=True)
    terms = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    sample = models.BooleanField(default=False)
    disabled_formulae = models.JSONField(default=list, blank=True)
    added_formulae = models.JSONField(default=list, blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    # The stored analysis. Before the first one, `revision` is 0 and `source` is null.
    revision = models.PositiveIntegerField(default=0)
    source = models.ForeignKey("Source", models.SET_NULL, null=True, blank=True, related_name="+")
    analyser = models.PositiveIntegerField(default=0)
    analysed_at = models.DateTimeField(null=True, blank=True)
    length = models.PositiveIntegerField(default=0)
    coverage = models.FloatField(null=True, blank=True)
    corrected_at = models.DateTimeField(null=True, blank=True)  # changes with every correction and every undoing

    objects = EditionQuerySet.as_manager()

    class Meta:
        ordering = [models.F("work__year").asc(nulls_last=True), "slug"]

    def __str__(self) -> str:
        return f"{self.work.title} ({self.label})" if self.label else self.work.title

    @property
    def is_classic(self) -> bool:
        return self.base_id is None


class Source(models.Model):
    """The files handed in for an edition, with how to read them. A replacement is a new row; none is ever changed."""

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="sources")
    checksum = models.CharField(max_length=64, db_index=True)
    encoding = models.CharField(max_length=40, blank=True)  # the user's choice; empty means detect it
    characters = models.JSONField(default=dict, blank=True)  # the user's table for unencoded characters
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.checksum


class SourceFile(models.Model):
    source = models.ForeignKey(Source, models.CASCADE, related_name="files")
    name = models.TextField()
    content = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Text(models.Model):
    """The decoded text that all of an edition's offsets count in; apart from `Edition`, which is loaded often."""

    edition = models.OneToOneField(Edition, models.CASCADE, primary_key=True, related_name="text")
    content = models.TextField()
    structure = models.JSONField(default=dict)  # the other fields of its `Document`

    def __str__(self) -> str:
        return self.content[:20]
