import pytest
from django.db import transaction
from lxml import html

from zhushu.library.models import Chapter, Edition, Gloss, Note, Passage, Quotation, Source, SourceFile, Text, Work
from zhushu.pipeline.importing import load_sample
from zhushu.search.indexing import index_edition


class Shown:
    """A page's HTML, asked by XPath and by class."""

    def __init__(self, response):
        self.response = response
        self.tree = html.fromstring(response.content.decode())

    def all(self, name, within=None):
        return (self.tree if within is None else within).find_class(name)

    def texts(self, name, within=None):
        return [self.text(element) for element in self.all(name, within)]

    def links(self, name):
        return [link.get("href") for element in self.all(name) for link in element.iter("a")]

    def text(self, element=None):
        return " ".join((self.tree if element is None else element).text_content().split())


@pytest.fixture(scope="session")
def sample_rows(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        load_sample()
        models = (Work, Edition, Source, SourceFile, Text, Chapter, Passage, Quotation, Note, Gloss)
        rows = {model: list(model.objects.values()) for model in models}
        transaction.set_rollback(True)
    return rows


@pytest.fixture
def sample_library(sample_rows, db):
    """As the shared fixture, but analysed only once for all these tests, and with only the classic indexed."""
    for model, rows in sample_rows.items():
        model.objects.bulk_create(model(**row) for row in rows)
    classic = Edition.objects.classics().get()
    index_edition(classic)
    return classic


@pytest.fixture
def show(client):
    def get(path, status=200, **options):
        response = client.get(path, follow=True, **options)
        assert response.status_code == status
        return Shown(response)

    return get


@pytest.fixture
def lunyu(shelve_text):
    """A classic of two passages, and a function that shelves a commentary on it from a note on each."""
    first, second = "有子曰：「其為人也孝弟，而好犯上者，鮮矣。", "子曰：「巧言令色，鮮矣仁。」"
    rest = "不好犯上，而好作亂者，未之有也。」"
    classic = shelve_text(f"學而第一\n\n{first}{rest}\n\n{second}\n", "論語", year=-400)

    def comment(title, on_first, on_second="此章言仁。", **description):
        text = f"學而第一\n\n{first}（{on_first}）{rest}\n\n{second}（{on_second}）\n"
        # The same file twice would be one edition.
        return shelve_text(text + "\n" * classic.commentaries.count(), title, base=classic, **description)

    return comment
