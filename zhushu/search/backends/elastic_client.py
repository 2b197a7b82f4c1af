"""The connection to Elasticsearch, and what each way of failing means to the rest of the program."""

import ssl
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote, urlsplit

from elasticsearch import ApiError, ConnectionTimeout, Elasticsearch, SSLError, TransportError, UnsupportedProductError

from zhushu.search.errors import IndexGoneError, IndexRejectedError, SearchUnavailableError

# How long a reader waits for a server that hangs. Writes get longer: they follow a quick request that succeeded.
READ_SECONDS = 5
WRITE_SECONDS = 60
# Enough that each thread of the web server finds a connection open.
_CONNECTIONS = 32
_LONGEST_REASON = 300  # the server may quote the whole of a note that it refuses
_BUSY = (408, 429, 502, 503, 504)
_WAITING_ERRORS = ("cluster_block_exception", "no_shard_available_action_exception", "index_closed_exception")


class Server:
    """A user name and password stand in the URL, percent-encoded. An API key takes their place."""

    def __init__(self, url: str, ca: str, api_key: str) -> None:
        try:
            parts = urlsplit(url)
            port = parts.port or (443 if parts.scheme == "https" else 9200)
            host = parts.hostname or ""
            self.address = f"{parts.scheme}://{f'[{host}]' if ':' in host else host}:{port}{parts.path.rstrip('/')}"
            if not host or "@" in parts.path + parts.query + parts.fragment:
                raise ValueError(host)
        except ValueError:
            # The parser's own message may quote the password.
            raise SearchUnavailableError("ZHUSHU_SEARCH_URL is not a valid URL; percent-encode the password.") from None
        options: dict[str, Any] = {}
        if api_key:
            options["api_key"] = api_key
        elif parts.username:
            options["basic_auth"] = (unquote(parts.username), unquote(parts.password or ""))
        if parts.scheme == "https":
            try:
                options["ssl_context"] = ssl.create_default_context(cafile=ca or None)
            except OSError as error:
                raise SearchUnavailableError(f"Cannot read the certificate in ZHUSHU_SEARCH_CA: {error}") from error
            if ca:
                # Python 3.13 turns this on, and then refuses the authority that Elasticsearch makes for itself.
                options["ssl_context"].verify_flags &= ~ssl.VERIFY_X509_STRICT
        # One retry replaces a kept connection that a restart has closed. A timeout is not retried.
        self._client = Elasticsearch(self.address, max_retries=1, connections_per_node=_CONNECTIONS, **options)

    @contextmanager
    def client(self, seconds: float = READ_SECONDS) -> Iterator[Elasticsearch]:
        try:
            yield self._client.options(request_timeout=seconds)
        except UnsupportedProductError as error:
            raise self._unavailable("is not Elasticsearch") from error
        except ApiError as error:
            detail = error.body.get("error") if isinstance(error.body, dict) else None
            raise self.failure(error.status_code, detail if isinstance(detail, dict) else {}) from error
        except ConnectionTimeout as error:
            raise self._unavailable(f"did not answer within {seconds} seconds") from error
        except SSLError as error:
            raise self._unavailable(f"failed the TLS handshake; check ZHUSHU_SEARCH_CA ({error.message})") from error
        except TransportError as error:
            raise self._unavailable("cannot be reached") from error

    def failure(self, status: int, detail: Mapping[str, Any]) -> Exception:
        """The error for a failed request, or for one failed item of a bulk request or a multi-search."""
        kind = detail.get("type", f"status {status}")
        reason = str(detail.get("reason", "no reason given"))[:_LONGEST_REASON]
        if kind == "index_not_found_exception":
            return IndexGoneError(f"The search index was removed: {reason}.")
        if status in _BUSY or kind in _WAITING_ERRORS or not detail:
            return self._unavailable(f"cannot serve requests now ({kind}: {reason})")
        if status in (401, 403):
            return self._unavailable(f"refused the credentials ({reason})")
        if status >= 500:
            return self._unavailable(f"failed ({kind}: {reason})")
        return IndexRejectedError(f"The search server refused a request ({kind}: {reason}).")

    def _unavailable(self, cause: str) -> SearchUnavailableError:
        return SearchUnavailableError(f"The search server at {self.address} {cause}.")
