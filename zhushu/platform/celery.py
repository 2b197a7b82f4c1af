"""The Celery app. Job rows, not the broker, make work durable, so its own redelivery is left off."""

import os
from typing import TYPE_CHECKING, Any

from celery import Celery, bootsteps
from django.conf import settings
from django.db import connections

if TYPE_CHECKING:
    from zhushu.pipeline.upkeep import Upkeep

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "zhushu.platform.settings")

SWEEP_SECONDS = 2.0

app = Celery("zhushu", include=["zhushu.pipeline.tasks"])
app.conf.update(
    broker_url=settings.ZHUSHU_BROKER_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # An upload must not wait on a broker that is down.
    broker_transport_options={"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 10},
    task_default_queue="zhushu",
    task_serializer="json",
    accept_content=["json"],
    task_ignore_result=True,
    # Together these keep a busy worker from reserving an edition that an idle one could take.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
)
app.set_default()


class Sweeper(bootsteps.StartStopStep):
    """Has every worker sweep the job table from its main process, so that no scheduler has to be run."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer = None

    def start(self, consumer: Any) -> None:
        from zhushu.pipeline.tasks import queue_unindexed
        from zhushu.pipeline.upkeep import Upkeep

        # The index is checked in the pool, since a search server that hangs must not hold up this process.
        self.timer = consumer.timer.call_repeatedly(SWEEP_SECONDS, _sweep, (Upkeep(queue_unindexed.delay),))

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()

    shutdown = stop


def _sweep(upkeep: "Upkeep") -> None:
    upkeep.tick()
    connections.close_all()  # a pool process forked from this one must not inherit the connection


app.steps["consumer"].add(Sweeper)
