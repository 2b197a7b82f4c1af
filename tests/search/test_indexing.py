"""How the index follows the database, on each back end. A callback stands for what another process does meanwhile."""

import pytest

from tests.search.shelves import add_classic, add_commentary, add_gloss, replace_notes, texts
from zhushu.library.models import Edition, Gloss, Note
from zhushu.platform.cli import main
from zhushu.search import generations, indexing
from zhushu.search.backends import base
from zhushu.search.errors import SearchUnavailableError
from zhushu.search.indexing import differences, drop_edition, index_edition, rebuild, reindex_glosses, stale_editions
from zhushu.search.models import Generation
from zhushu.search.places import places_of
from zhushu.text.errors import InputError

OLD = ["舊注甲", "舊注乙", "舊注丙"]
NEW = ["新注甲", "新注乙", "新注丙", "新注丁"]


class Killed(BaseException):
    pass


@pytest.fixture
def edition(backend, monkeypatch):
    edition = add_commentary(add_classic("鮮矣仁"), "集注", OLD, [("鮮", "少"), ("仁", "愛", 2)])
    monkeypatch.setattr(generations, "BATCH_RECORDS", 2)
    return edition


def notes():
    """One character is counted from the tallies, and a longer query by the back end; they must agree."""
    found = texts("注")
    assert texts("舊注 OR 新注") == found
    return found


def glosses():
    found = texts("也", scope="glosses")
    assert texts("也 OR 也", scope="glosses") == texts("也", scope="glosses", exact=True) == found
    return found


def once(action):
    pending = [action]
    return lambda *_: pending and pending.pop()()


def die(*_):
    raise Killed


def sections(edition):
    return [s.number for generation in Generation.objects.filter(edition=edition) for s in generation.list_sections()]


def left_in(backend, numbers):
    backend.refresh(backend.current())
    return backend.contents(backend.current(), numbers).records


def test_indexing_again_changes_nothing_and_leaves_nothing_behind(backend, edition):
    before = sections(edition)
    assert left_in(backend, before) == 5
    index_edition(edition)
    assert (notes(), differences(), left_in(backend, before), Generation.objects.count()) == (OLD, [], 0, 2)


def test_a_search_sees_the_whole_old_edition_until_the_new_one_is_whole(edition):
    replace_notes(edition, NEW)
    assert list(stale_editions()) == [edition]
    seen = []
    index_edition(edition, lambda share: seen.append((round(share, 2), notes())))
    assert seen == [(0.33, OLD), (0.67, OLD), (1, OLD)]
    assert (notes(), list(stale_editions())) == (NEW, [])


def test_a_search_that_is_overtaken_by_a_new_generation_starts_again(backend, edition, monkeypatch):
    replace_notes(edition, NEW)
    fetch, overtake = type(backend).fetch, once(lambda: index_edition(edition))
    monkeypatch.setattr(type(backend), "fetch", lambda *arguments: (overtake(), fetch(*arguments))[1])
    assert texts("注") == NEW


def test_a_search_that_is_overtaken_by_a_rebuild_starts_again(backend, edition, monkeypatch):
    fetch, overtake = type(backend).fetch, once(rebuild)
    monkeypatch.setattr(type(backend), "fetch", lambda *arguments: (overtake(), fetch(*arguments))[1])
    assert texts("注") == OLD


def test_what_a_killed_run_wrote_is_never_seen_and_is_deleted_by_the_next(backend, edition):
    replace_notes(edition, NEW)
    with pytest.raises(Killed):
        index_edition(edition, die)
    litter = sections(edition)
    assert (left_in(backend, litter), notes()) == (7, OLD)
    index_edition(edition)
    assert (left_in(backend, litter), notes(), differences()) == (0, NEW, [])


def test_of_two_runs_at_once_one_is_kept(backend, edition):
    replace_notes(edition, NEW)
    loser = []
    index_edition(edition, once(lambda: (loser.extend(sections(edition)), index_edition(edition))))
    assert (notes(), differences(), left_in(backend, loser)) == (NEW, [], 0)


def test_an_analysis_stored_during_indexing_is_the_one_that_goes_live(edition):
    index_edition(edition, once(lambda: replace_notes(edition, NEW)))
    assert (notes(), differences()) == (NEW, [])


def test_an_edition_deleted_during_indexing_leaves_nothing(backend, edition):
    litter = []
    delete = Edition.objects.filter(pk=edition.pk).delete
    index_edition(edition, once(lambda: (litter.extend(sections(edition)), delete())))
    assert (notes(), left_in(backend, litter), Generation.objects.count()) == ([], 0, 1)


@pytest.mark.parametrize("row_goes_first", [True, False])
def test_a_dropped_edition_frees_its_records(backend, edition, row_goes_first):
    numbers, edition_id = sections(edition), edition.pk
    if row_goes_first:
        edition.delete()
    drop_edition(edition_id)
    assert (notes(), left_in(backend, numbers)) == ([], 0)


def test_corrections_show_at_once(edition):
    Gloss.objects.filter(key="0m0").update(definition="罕", review="edited")
    Gloss.objects.filter(key="1m2").update(review="rejected")
    added = [add_gloss(edition, "矣", "辭", 1).key, add_gloss(edition, "仁", "人", 2, layer="疏").key]
    reindex_glosses(edition, ["0m0", "1m2", "unknown", *added])
    assert glosses() == ["鮮，少也〔罕〕", "矣，辭也", "仁，人也"]
    assert (texts("愛"), texts("罕")) == ([], ["鮮，少也〔罕〕"])
    assert [opinion.definition for opinion in places_of("鮮")[0].opinions] == ["罕"]

    Gloss.objects.filter(key="1m2").update(review="unreviewed")
    Gloss.objects.filter(key=added[0]).delete()
    Gloss.objects.filter(key="0m0").update(layer="疏")
    reindex_glosses(edition, ["0m0", "1m2", added[0]])
    assert (glosses(), differences()) == (["仁，愛也", "仁，人也", "鮮，少也〔罕〕"], [])


@pytest.mark.parametrize("work", [index_edition, lambda edition, progress: rebuild(progress)], ids=["index", "rebuild"])
def test_a_correction_made_while_its_edition_is_being_indexed_is_kept(edition, work):
    def reject():
        Gloss.objects.filter(key="0m0").update(review="rejected")
        reindex_glosses(edition, ["0m0"])

    work(edition, lambda share: share >= 0.99 and reject())
    assert (glosses(), differences()) == (["仁，愛也"], [])


def test_a_correction_that_cannot_be_written_leaves_the_edition_stale(backend, edition, monkeypatch):
    def refuse(*_):
        raise SearchUnavailableError

    Gloss.objects.filter(key="0m0").update(review="rejected")
    with monkeypatch.context() as patch:
        patch.setattr(type(backend), "refresh", refuse)
        reindex_glosses(edition, ["0m0"])
    reindex_glosses(edition, ["0m0"])
    assert list(stale_editions()) == [edition]
    index_edition(edition)
    assert (glosses(), differences()) == (["仁，愛也"], [])


def test_searches_go_on_during_a_rebuild_which_replaces_the_index(backend, edition):
    old, seen = backend.current(), []
    rebuild(lambda share: seen.append((share, notes())))
    assert all(found == OLD for _, found in seen)
    assert [share for share, _ in seen] == sorted(share for share, _ in seen)
    assert backend.indexes() == [backend.current()] != [old]
    assert (differences(), Generation.objects.count()) == ([], 2)


def test_a_rebuild_keeps_what_was_indexed_while_it_ran(backend, edition, monkeypatch):
    def reanalyse():
        replace_notes(edition, NEW)
        index_edition(edition)

    swap, last_moment = type(backend).swap, once(reanalyse)
    monkeypatch.setattr(type(backend), "swap", lambda *arguments: (last_moment(), swap(*arguments))[1])
    rebuild(once(lambda: add_commentary(edition.base, "新書", ["新注戊"], year=1)))
    assert (notes(), differences()) == (["新注戊", *NEW], [])


def test_an_edition_whose_index_is_replaced_under_it_goes_into_the_new_one(backend, edition):
    replace_notes(edition, NEW)
    index_edition(edition, once(rebuild))
    assert (notes(), differences(), len(backend.indexes())) == (NEW, [], 1)


def test_an_interrupted_rebuild_leaves_the_old_index(backend, edition):
    old = backend.current()
    with pytest.raises(Killed):
        rebuild(die)
    assert (backend.indexes(), notes()) == ([old], OLD)


def test_of_two_rebuilds_at_once_the_later_to_finish_gives_way(backend, edition):
    with pytest.raises(InputError, match="Another rebuild"):
        rebuild(once(rebuild))
    assert (notes(), differences(), len(backend.indexes())) == (OLD, [], 1)


def test_only_one_rival_moves_the_alias(backend):
    first, second, third = (backend.create() for _ in range(3))
    assert [backend.swap(None, first), backend.swap(None, second), backend.swap(third, second)] == [True, False, False]
    assert (backend.swap(first, second), backend.current()) == (True, second)


def test_differences_name_each_edition_that_is_missing_stale_short_or_altered(backend, edition):
    classic = edition.base
    add_commentary(classic, "缺", OLD, index=False, year=1)
    replace_notes(add_commentary(classic, "舊", OLD, year=2), NEW)
    backend.delete(backend.current(), sections(add_commentary(classic, "短", OLD, year=3))[0], [1])
    backend.refresh(backend.current())
    Note.objects.filter(edition=edition, start=0).update(text="改")
    assert differences() == [
        "缺 is not in the index.",
        "舊 is out of date in the index.",
        "短 has 2 records in the index, 3 in the database.",
        "集注 reads differently in the index and in the database.",
    ]
    rebuild()
    assert differences() == []


@pytest.mark.parametrize("change", ["wiped", "schema", "folding"])
def test_every_edition_is_stale_when_the_index_no_longer_fits(backend, edition, monkeypatch, change):
    if change == "wiped":
        backend.destroy(backend.current())
    elif change == "schema":
        monkeypatch.setattr(base, "SCHEMA_VERSION", base.SCHEMA_VERSION + 1)
    else:
        monkeypatch.setattr(generations, "folding_checksum", lambda: 0)
    assert differences()
    index_edition(edition.base)
    assert list(stale_editions()) == [edition]
    index_edition(edition)
    assert (notes(), differences(), len(backend.indexes())) == (OLD, [], 1)


def test_the_command_rebuilds_all_or_only_what_is_stale(edition, capsys):
    replace_notes(edition, NEW)
    assert (main(["reindex", "--stale"]), notes(), main(["reindex"]), notes()) == (0, NEW, 0, NEW)
    assert capsys.readouterr().out == "Indexed 1 edition.\nIndexed 2 editions.\n"


def test_the_probe_names_the_engine(edition):
    assert indexing.probe().startswith(("SQLite 3.", "Elasticsearch 8."))
