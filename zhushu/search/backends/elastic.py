"""The Elasticsearch back end. It needs only the server's core: no plugin, script or delete-by-query."""

import re
from collections.abc import Collection, Sequence

from zhushu.search.backends.base import (
    GROUPED_DEFINITION,
    INDEX_SUFFIX,
    SCHEMA_VERSION,
    Contents,
    GlossGroup,
    Slice,
    new_index_suffix,
)
from zhushu.search.backends.elastic_client import WRITE_SECONDS, Server
from zhushu.search.backends.elastic_query import Json, translate
from zhushu.search.errors import IndexGoneError, IndexRejectedError, SearchUnavailableError
from zhushu.search.query import Query
from zhushu.search.records import Entry, Record, checksum
from zhushu.text.folding import fold

# The server's default limit on `from` + `size`.
RESULT_WINDOW = 10_000

_TOKENS = {"type": "text", "analyzer": "whitespace", "norms": False}
_GROUPED_BY = ("section", "object", "kind", "definition")
_MAPPINGS = {
    "dynamic": "strict",
    "_meta": {"schema": SCHEMA_VERSION},
    "_source": {"excludes": ["folded", "exact"]},
    "properties": {
        "section": {"type": "keyword"},
        "position": {"type": "integer"},
        "folded": _TOKENS,
        "exact": _TOKENS,
        "record": {"type": "text", "index": False},  # a keyword has a limit on its length
        "checksum": {"type": "long", "index": False},
        "key": {"type": "keyword", "doc_values": False},
        "term_key": {"type": "keyword", "doc_values": False},
        "object": {"type": "keyword"},  # the annotation object: headword, span of the classic, passage
        "kind": {"type": "keyword"},
        "definition": {"type": "keyword", "index": False},
    },
}
_SETTINGS = {
    "number_of_shards": 1,
    "auto_expand_replicas": "0-1",
    "refresh_interval": -1,  # a generation is refreshed once, when it is complete
}


class ElasticBackend:
    def __init__(self, server: Server, alias: str) -> None:
        self._server = server
        self._alias = alias

    def describe(self) -> str:
        with self._server.client() as client:
            status = client.cluster.health()["status"]
            versions = {node["version"] for node in client.nodes.info(filter_path="nodes.*.version")["nodes"].values()}
        line = f"Elasticsearch {', '.join(sorted(versions))} at {self._server.address}, health {status}"
        if status == "red":
            raise SearchUnavailableError(f"{line}: some of its data cannot be reached.")
        return line

    def current(self) -> str | None:
        with self._server.client() as client:
            found = client.indices.get_alias(index=self._alias, ignore_unavailable=True)
        return next((index for index in found if self._is_own(index)), None)

    def indexes(self) -> list[str]:
        with self._server.client() as client:
            return [index for index in client.indices.get_alias(index=f"{self._alias}-v*") if self._is_own(index)]

    def create(self) -> str:
        index = f"{self._alias}-{new_index_suffix()}"
        with self._server.client(WRITE_SECONDS) as client:
            client.indices.create(index=index, mappings=_MAPPINGS, settings=_SETTINGS, aliases={_door(index): {}})
        return index

    def swap(self, old: str | None, new: str) -> bool:
        # The server refuses a second write index and the removal of a missing alias, so of two rivals only one wins.
        actions: list[Json] = [{"add": {"index": new, "alias": self._alias, "is_write_index": True}}]
        if old:
            actions.insert(0, {"remove": {"index": old, "alias": self._alias, "must_exist": True}})
        try:
            with self._server.client(WRITE_SECONDS) as client:
                client.indices.update_aliases(actions=actions)
        except (IndexRejectedError, SearchUnavailableError) as error:
            if (now := self.current()) != old or isinstance(error, IndexGoneError):
                return now == new
            raise
        return True

    def destroy(self, index: str) -> None:
        with self._server.client(WRITE_SECONDS) as client:
            client.indices.delete(index=index, ignore_unavailable=True)

    def write(self, index: str, entries: Sequence[Entry]) -> None:
        operations: list[Json] = []
        for entry in entries:
            operations += [{"index": {"_id": f"{entry.section}-{entry.position}"}}, _document(entry)]
        self._bulk(index, operations)

    def delete(self, index: str, section: int, positions: Sequence[int]) -> None:
        self._bulk(index, [{"delete": {"_id": f"{section}-{position}"}} for position in positions])

    def refresh(self, index: str) -> None:
        with self._server.client(WRITE_SECONDS) as client:
            shards = client.indices.refresh(index=index)["_shards"]
        if shards["failed"] or not shards["successful"]:
            raise self._server.failure(503, {"type": "refresh", "reason": "a shard is not ready"})

    def count(self, index: str, query: Query, sections: Collection[int]) -> dict[int, int]:
        by_section = {"terms": {"field": "section", "size": len(sections) + 1}}
        answer = self._search(index, query=_within(sections, translate(query)), size=0, aggs={"sections": by_section})
        return {int(bucket["key"]): bucket["doc_count"] for bucket in answer["aggregations"]["sections"]["buckets"]}

    def fetch(self, index: str, query: Query, slices: Sequence[Slice]) -> list[list[Record]]:
        clause = translate(query)
        searches: list[Json] = []
        for part in slices:
            searches += [{"allow_partial_search_results": False}, self._page(index, clause, part)]
        with self._server.client() as client:
            answers = client.msearch(index=index, searches=searches)["responses"]
        for answer in answers:
            if "error" in answer:
                raise self._server.failure(answer["status"], answer["error"])
        return [[Record.load(hit["_source"]["record"]) for hit in answer["hits"]["hits"]] for answer in answers]

    def find_glosses(self, index: str, sections: Collection[int], keys: Collection[str]) -> list[Entry]:
        answer = self._search(index, query=_within(sections, {"terms": {"key": list(keys)}}), size=RESULT_WINDOW)
        sources = [hit["_source"] for hit in answer["hits"]["hits"]]
        return [Entry.of(int(s["section"]), s["position"], Record.load(s["record"])) for s in sources]

    def group_glosses(self, index: str, sections: Collection[int], term_key: str) -> list[GlossGroup]:
        query = _within(sections, {"term": {"term_key": term_key}})
        composite = {"size": RESULT_WINDOW, "sources": [{name: {"terms": {"field": name}}} for name in _GROUPED_BY]}
        groups = []
        while True:
            answer = self._search(index, query=query, size=0, aggs={"groups": {"composite": composite}})
            buckets = answer["aggregations"]["groups"]["buckets"]
            for bucket in buckets:
                section, annotated, kind, definition = (bucket["key"][name] for name in _GROUPED_BY)
                term, start, end, passage = annotated.split(" ", 3)
                place = (term, int(start), int(end), passage)
                groups.append(GlossGroup(int(section), *place, kind, definition, bucket["doc_count"]))
            if len(buckets) < RESULT_WINDOW:
                return groups
            composite["after"] = answer["aggregations"]["groups"]["after_key"]

    def contents(self, index: str, sections: Collection[int]) -> Contents:
        aggs = {"checksums": {"stats": {"field": "checksum"}}}
        stats = self._search(index, query=_within(sections), size=0, aggs=aggs)["aggregations"]["checksums"]
        return Contents(stats["count"], int(stats["sum"]))

    def _is_own(self, index: str) -> bool:
        return re.fullmatch(f"{re.escape(self._alias)}-{INDEX_SUFFIX}", index) is not None

    def _search(self, index: str, **body: object) -> Json:
        with self._server.client() as client:
            answer = client.search(
                index=index, body=body | {"track_total_hits": False}, allow_partial_search_results=False
            )
        return answer.body

    def _page(self, index: str, clause: Json, part: Slice) -> Json:
        """Past the result window, it strides ahead a window at a time and asks only for what follows."""
        section, offset, limit = part
        body: Json = {"query": _within([section], clause), "sort": "position", "track_total_hits": False}
        while offset and offset + limit > RESULT_WINDOW:
            stride = min(offset, RESULT_WINDOW)
            last = self._search(index, **body, size=1, _source=False, **{"from": stride - 1})["hits"]["hits"]
            if not last:
                return body | {"size": 0}
            body["query"] = _within([section], clause, {"range": {"position": {"gt": last[0]["sort"][0]}}})
            offset -= stride
        return body | {"from": offset, "size": limit, "_source": ["record"]}

    def _bulk(self, index: str, operations: list[Json]) -> None:
        if not operations:
            return
        with self._server.client(WRITE_SECONDS) as client:
            answer = client.bulk(
                index=_door(index),
                operations=operations,
                require_alias=True,
                filter_path=["errors", "items.*._id", "items.*.status", "items.*.error"],
            )
        for item in answer["items"]:
            (result,) = item.values()
            if error := result.get("error"):
                reason = f"record {result['_id']}: {error.get('reason')}"
                raise self._server.failure(result["status"], error | {"reason": reason})


def _door(index: str) -> str:
    """Writes go through an alias of the index's own, lest a late one make a deleted index anew, without mappings."""
    return f"{index}-writes"


def _within(sections: Collection[int], *clauses: Json) -> Json:
    return {"bool": {"filter": [{"terms": {"section": list(map(str, sections))}}, *clauses]}}


def _document(entry: Entry) -> Json:
    record, dumped = entry.record, entry.record.dump()
    document = {
        "section": str(entry.section),
        "position": entry.position,
        "folded": " ".join(entry.folded),
        "exact": " ".join(entry.exact),
        "record": dumped,
        "checksum": checksum(dumped),
    }
    if record.key:
        document |= {
            "key": record.key,
            "term_key": fold(record.term),
            "object": f"{record.term} {record.classic_start} {record.classic_end} {record.passage}",
            "kind": record.kind,
            "definition": record.definition[:GROUPED_DEFINITION],
        }
    return document
