"""The ways in which searching and indexing can fail."""

from zhushu.text.errors import InputError


class QueryError(InputError):
    """A query or request that cannot be run. The message tells the reader what to change."""


class SearchUnavailableError(Exception):
    """The index cannot be reached for now. The same call may work later, so a job need not count it as a failure."""


class IndexGoneError(SearchUnavailableError):
    """A rebuild replaced the index while it was in use. Callers inside this package start again on the new one."""


class IndexRejectedError(Exception):
    """The server answered, but refused a record or a request. Trying again will not help."""
