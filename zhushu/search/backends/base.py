"""What a back end must do. It keeps indexes of numbered sections, and an alias that names the one in use."""

import secrets
from collections.abc import Collection, Sequence
from typing import NamedTuple, Protocol

from zhushu.search.query import Query
from zhushu.search.records import Entry, Record

# Raise it when records, tokens or a back end's layout change. An index of another version is replaced, never read.
SCHEMA_VERSION = 1
# A section's number and a position in it together make one of SQLite's row ids.
SECTION_BITS, POSITION_BITS = 38, 24
# Glosses are grouped by this much of their definition, which keeps it within the size of an Elasticsearch keyword.
GROUPED_DEFINITION = 200
INDEX_SUFFIX = r"v\d+-[0-9a-f]{12}"


class Slice(NamedTuple):
    """Some of a section's hits, in the order of their positions."""

    section: int
    offset: int
    limit: int


class Contents(NamedTuple):
    records: int
    checksum: int  # the sum of the records' checksums


class GlossGroup(NamedTuple):
    """The glosses of one section that say the same of one annotation object."""

    section: int
    term: str
    classic_start: int
    classic_end: int
    passage: str
    kind: str
    definition: str
    glosses: int


def new_index_suffix() -> str:
    return f"v{SCHEMA_VERSION}-{secrets.token_hex(6)}"


def is_readable(index: str) -> bool:
    """Whether the index has this release's schema, which its name records."""
    return index.split("-")[-2:-1] == [f"v{SCHEMA_VERSION}"]


class Backend(Protocol):
    """Any method may raise `SearchUnavailableError`; one that is given an index, `IndexGoneError`."""

    def describe(self) -> str:
        """The engine, its version and its place, without credentials."""

    def current(self) -> str | None:
        """The index that the alias names."""

    def indexes(self) -> list[str]: ...

    def create(self) -> str: ...

    def swap(self, old: str | None, new: str) -> bool:
        """Points the alias at `new` in one step, unless it no longer names `old`."""

    def destroy(self, index: str) -> None: ...

    def write(self, index: str, entries: Sequence[Entry]) -> None:
        """Adds the entries, replacing any at the same places."""

    def delete(self, index: str, section: int, positions: Sequence[int]) -> None: ...

    def refresh(self, index: str) -> None:
        """Returns once searches see all that was written and deleted."""

    def count(self, index: str, query: Query, sections: Collection[int]) -> dict[int, int]:
        """The hits in each of these sections that has any."""

    def fetch(self, index: str, query: Query, slices: Sequence[Slice]) -> list[list[Record]]: ...

    def find_glosses(self, index: str, sections: Collection[int], keys: Collection[str]) -> list[Entry]: ...

    def group_glosses(self, index: str, sections: Collection[int], term_key: str) -> list[GlossGroup]: ...

    def contents(self, index: str, sections: Collection[int]) -> Contents: ...
