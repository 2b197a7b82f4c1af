"""A job's state is a row: a worker or a broker may lose a message, but not the work."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from zhushu.library.models import Edition, Source


class Job(models.Model):
    class Kind(models.TextChoices):
        ANALYSE = "analyse"
        INDEX = "index"
        PARSE = "parse"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    class Stage(models.TextChoices):
        READ = "read"
        ALIGN = "align"
        EXTRACT = "extract"
        STORE = "store"
        INDEX = "index"
        PARSE = "parse"

    ACTIVE = (State.QUEUED, State.RUNNING)

    edition = models.ForeignKey(Edition, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.ANALYSE)
    source = models.ForeignKey(Source, models.CASCADE, null=True, blank=True, related_name="jobs")  # what to analyse
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    stage = models.CharField(max_length=10, choices=Stage, blank=True)
    progress = models.FloatField(default=0)  # of the whole job, from 0 to 1
    stored = models.BooleanField(default=False)  # the analysis is in the database; only indexing is left
    attempts = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)  # why it failed, or why it is waiting to run again
    cause = models.JSONField(null=True, blank=True)  # the same as a Wording, which a page can translate
    timings = models.JSONField(default=dict, blank=True)  # seconds by stage

    claim = models.CharField(max_length=32, blank=True)  # the one run that may write this job's results
    heartbeat = models.DateTimeField(null=True, blank=True)
    not_before = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True)  # when the broker was last told of it

    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "not_before"])]
        constraints = [
            models.UniqueConstraint(fields=["edition"], condition=Q(state="running"), name="one_running_job_an_edition")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.edition}"

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE

    @property
    def stopped(self) -> bool:
        return self.state in (self.State.FAILED, self.State.CANCELLED)
