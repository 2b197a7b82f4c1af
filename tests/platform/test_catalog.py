"""The main job on the real editions: import the catalog, then look a word up."""

import pytest

pytestmark = pytest.mark.corpus


def test_all_editions_load_and_the_index_agrees_with_them(catalog_library):
    assert catalog_library.sql("select count(*) from library_edition where revision = 1") == [(22,)]
    assert "agrees with the database" in catalog_library.run("doctor").stdout


@pytest.mark.parametrize("written", ["鮮", "鲜"])
def test_he_yan_and_zhu_xi_both_explain_xian_as_few(catalog_library, written):
    server = catalog_library.serve()
    (entry,) = catalog_library.json(f"/api/v1/terms/{written}")["entries"]
    status, page = catalog_library.get(f"/terms/{written}")
    catalog_library.kill(server)
    (few,) = [sense for sense in entry["senses"] if (sense["kind"], sense["definition"]) == ("meaning", "少")]
    assert {"何晏", "朱熹"} <= {citation["author"] for citation in few["citations"] if citation["ref"] == "論語 1.2"}
    assert status == 200
    assert all(word in page for word in ("何晏", "朱熹", "論語 1.2"))
