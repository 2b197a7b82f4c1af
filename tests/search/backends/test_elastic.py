"""What only a server can do: be down, hang, refuse a record, and ask for TLS and credentials."""

import base64
import secrets
import signal
from urllib.parse import quote

import pytest
from elasticsearch import Elasticsearch as Client

from tests.search.shelves import add_classic, add_commentary, texts
from tests.services.elasticsearch import Elasticsearch
from zhushu.library.models import Gloss
from zhushu.platform.cli import main
from zhushu.search import indexing
from zhushu.search.backends import elastic, get_backend
from zhushu.search.errors import IndexRejectedError, SearchUnavailableError
from zhushu.search.places import places_of


@pytest.fixture
def edition(elasticsearch, db, settings):
    settings.ZHUSHU_SEARCH_URL = elasticsearch.url
    settings.ZHUSHU_SEARCH_INDEX = f"zhushu-test-{secrets.token_hex(4)}"
    return add_commentary(add_classic("鮮矣仁"), "集注", ["言其少"], [("鮮", "少")])


@pytest.fixture(scope="module")
def secure():
    server = Elasticsearch(secure=True)
    try:
        server.start()
        yield server
    finally:
        server.remove()


@pytest.fixture
def signed_in(secure, db, settings):
    settings.ZHUSHU_SEARCH_URL = secure.url.replace("//", f"//zhushu:{quote(secure.password, safe='')}@")
    settings.ZHUSHU_SEARCH_CA = str(secure.ca)


@pytest.mark.services
class TestServer:
    def test_one_refused_record_fails_the_run_and_the_old_generation_stays(self, edition):
        Gloss.objects.update(term="鮮" * 11_000)
        with pytest.raises(IndexRejectedError, match=r"record \d+-0"):
            indexing.index_edition(edition)
        assert texts("少") == ["言其少", "鮮，少也"]

    def test_a_full_disk_is_a_reason_to_wait(self, edition, elasticsearch):
        block = {"index.blocks.read_only_allow_delete": True}
        Client(elasticsearch.url).indices.put_settings(index=get_backend().current(), settings=block)
        with pytest.raises(SearchUnavailableError, match="cluster_block"):
            indexing.index_edition(edition)

    def test_an_aggregation_goes_on_past_its_first_page(self, edition, monkeypatch):
        add_commentary(edition.base, "集解", glosses=[("鮮", definition) for definition in "寡罕稀善"])
        monkeypatch.setattr(elastic, "RESULT_WINDOW", 2)
        assert {opinion.definition for opinion in places_of("鮮")[0].opinions} == set("少寡罕稀善")

    def test_a_server_that_hangs_is_given_up_on(self, edition, elasticsearch):
        elasticsearch.signal(signal.SIGSTOP)
        try:
            with pytest.raises(SearchUnavailableError, match="did not answer within 5 seconds"):
                texts("少")
        finally:
            elasticsearch.signal(signal.SIGCONT)
        assert len(texts("少")) == 2

    def test_a_crash_loses_nothing_and_a_correction_made_meanwhile_is_not_forgotten(self, edition, elasticsearch):
        elasticsearch.stop()
        try:
            for use in (lambda: texts("少"), lambda: indexing.index_edition(edition), indexing.probe):
                with pytest.raises(SearchUnavailableError, match="cannot be reached"):
                    use()
            assert main(["reindex"]) == 1
            Gloss.objects.update(review="rejected")
            indexing.reindex_glosses(edition, ["0m0"])
        finally:
            elasticsearch.start()
        assert (texts("鮮矣"), list(indexing.stale_editions())) == (["鮮矣仁"], [edition])
        indexing.index_edition(edition)
        assert (texts("少"), indexing.differences()) == (["言其少"], [])


@pytest.mark.services
@pytest.mark.usefixtures("signed_in")
class TestSecurity:
    def test_a_user_with_the_documented_privileges_can_do_everything(self, secure):
        edition = add_commentary(add_classic("鮮矣仁"), "集注", glosses=[("鮮", "少")])
        indexing.rebuild()
        indexing.index_edition(edition)
        assert (texts("鮮矣"), indexing.differences(), len(places_of("鮮"))) == (["鮮矣仁"], [], 1)
        assert f" at {secure.url}, " in indexing.probe()

    def test_an_api_key_is_presented_in_place_of_the_password(self, settings):
        """This distribution cannot issue a key, for want of an analysis module, so only the refusal can be seen."""
        settings.ZHUSHU_SEARCH_API_KEY = base64.b64encode(b"unknown:key").decode()
        with pytest.raises(
            SearchUnavailableError, match=r"refused the credentials.*(?i:api ?key|provided credentials)"
        ):
            texts("鮮")

    def test_a_wrong_password_is_reported_but_not_quoted(self, secure, settings):
        settings.ZHUSHU_SEARCH_URL = secure.url.replace("//", "//zhushu:mistyped@")
        with pytest.raises(SearchUnavailableError, match="refused the credentials") as caught:
            texts("鮮")
        assert "mistyped" not in str(caught.value)

    def test_a_certificate_that_is_not_trusted_is_refused(self, settings):
        settings.ZHUSHU_SEARCH_CA = ""
        with pytest.raises(SearchUnavailableError, match=r"TLS.*ZHUSHU_SEARCH_CA"):
            indexing.probe()


@pytest.mark.parametrize(
    ("url", "ca", "cause"),
    [
        ("http://", "", "not a valid URL"),
        ("http://zhushu:hidden/word@127.0.0.1", "", "not a valid URL"),
        ("https://zhushu:hidden@127.0.0.1", "missing.crt", "Cannot read the certificate"),
    ],
)
def test_a_bad_setting_is_named_before_anything_is_sent(settings, url, ca, cause):
    settings.ZHUSHU_SEARCH_URL, settings.ZHUSHU_SEARCH_CA = url, ca
    with pytest.raises(SearchUnavailableError, match=cause) as caught:
        get_backend()
    assert "hidden" not in str(caught.value)
