"""The sample library loaded once for a whole module, to save time. Each test's changes are undone."""

import pytest
from django.db import transaction

from zhushu.library.models import Edition
from zhushu.pipeline.importing import load_sample


@pytest.fixture(scope="module")
def loaded_once(django_db_setup, django_db_blocker):
    block = transaction.atomic()
    with django_db_blocker.unblock():
        block.__enter__()
        load_sample()
    yield
    with django_db_blocker.unblock():
        transaction.set_rollback(True)
        block.__exit__(None, None, None)


@pytest.fixture
def sample(loaded_once, db):
    return Edition.objects.classics().get(sample=True)
