"""Keeps and reads the counts of single characters, the queries with the most hits by far."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, zip_longest

from zhushu.library.bulk import insert_rows
from zhushu.search.models import Generation, Tally
from zhushu.search.query import Phrase, Query
from zhushu.search.records import Entry

_EXACT = "="


def count_tokens(generation: Generation, entries: Iterable[Entry]) -> dict[str, list[int]]:
    """For each token, the number of these entries that hold it in each of the generation's sections."""
    grouped: dict[int, list[Entry]] = {section.number: [] for section in generation.list_sections()}
    for entry in entries:
        grouped[entry.section].append(entry)
    columns = []
    for members in grouped.values():
        column = Counter(chain.from_iterable(set(entry.folded) for entry in members))
        exact = Counter(chain.from_iterable(set(entry.exact) for entry in members))
        columns.append({_EXACT + token: count for token, count in exact.items()} | column)
    return {token: [column.get(token, 0) for column in columns] for token in sorted(set().union(*columns))}


def store_tallies(generation: Generation, counts: dict[str, list[int]]) -> None:
    rows = (
        {"generation_id": generation.pk, "token": token, "counts": " ".join(map(str, numbers))}
        for token, numbers in counts.items()
    )
    insert_rows(Tally, rows)


def adjust_tallies(generation: Generation, removed: Sequence[Entry], added: Sequence[Entry]) -> None:
    less, more = count_tokens(generation, removed), count_tokens(generation, added)
    tokens = less.keys() | more.keys()
    rows = Tally.objects.filter(generation=generation, token__in=tokens)
    old = {token: list(map(int, counts.split())) for token, counts in rows.values_list("token", "counts")}
    rows.delete()
    columns = {t: zip_longest(old.get(t, ()), less.get(t, ()), more.get(t, ()), fillvalue=0) for t in tokens}
    store_tallies(generation, {t: [max(0, was - lost + won) for was, lost, won in columns[t]] for t in tokens})


def read_tallies(query: Query, index: str) -> dict[int, list[int]] | None:
    """By live generation, the hits in each section; None unless the query is one character."""
    if not isinstance(query.condition, Phrase) or len(query.condition.tokens) > 1:
        return None
    rows = Tally.objects.filter(
        generation__in=Generation.objects.filter(index=index, state=Generation.State.LIVE),
        token=_EXACT * query.exact + query.condition.tokens,
    )
    return {pk: list(map(int, counts.split())) for pk, counts in rows.values_list("generation_id", "counts")}
