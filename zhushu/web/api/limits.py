"""How much one client may ask of the API. The counts are kept in memory, by each serving process for itself."""

import math
import threading
import time
from weakref import WeakSet

from django.conf import settings
from ninja.errors import HttpError

from zhushu.lexicon.exporting import Chunks
from zhushu.text.limits import MAX_UNPACKED_BYTES, MEGABYTE

# Room for a word list of a few thousand characters, each of which takes nine bytes in a URL.
LONGEST_QUERY = 64 * 1024
LARGEST_UPLOAD = MAX_UNPACKED_BYTES + MEGABYTE
# Half the server's threads, so that pages are still served while these run.
MOST_LONG_DOWNLOADS = 6
_WINDOW_SECONDS = 60


class RateLimit:
    """Counts each client's requests in the minute that began with its first."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._windows: dict[str, tuple[float, int]] = {}  # in the order in which they end

    def spend(self, client: str) -> tuple[int, int]:
        """The requests left after this one, negative if it is one too many, and the seconds until more are allowed."""
        with self._lock:
            now = time.monotonic()
            while self._windows and self._windows[oldest := next(iter(self._windows))][0] <= now:
                del self._windows[oldest]
            end, spent = self._windows.get(client, (now + _WINDOW_SECONDS, 0))
            self._windows[client] = (end, spent + 1)
        return settings.ZHUSHU_API_RATE - spent - 1, min(_WINDOW_SECONDS, math.ceil(end - now))


class LongDownload:
    """An export that holds one of the few places for long downloads until its response is closed."""

    _lock = threading.Lock()
    _running: "WeakSet[LongDownload]" = WeakSet()

    def __init__(self, chunks: Chunks) -> None:
        self._chunks = chunks
        with self._lock:
            if len(self._running) >= MOST_LONG_DOWNLOADS:
                raise HttpError(503, f"{MOST_LONG_DOWNLOADS} long downloads are running already. Try again shortly.")
            self._running.add(self)

    def __iter__(self) -> Chunks:
        return self._chunks

    def close(self) -> None:
        with self._lock:
            self._running.discard(self)
        self._chunks.close()
