"""A small published library, and an editor who works on it through the site's forms."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from lxml import html

from tests.web.desk.books import CLASSIC, NOTES
from zhushu.library.models import Change, Edition
from zhushu.pipeline.worker import run_due_jobs


class Desk:
    """Fills in forms as a browser without JavaScript does: all that a page holds is sent back unless changed."""

    def __init__(self, client):
        self.client = client

    def open(self, name, *arguments, **query):
        response = self.client.get(reverse(name, args=arguments), query)
        assert response.status_code == 200
        return response

    def submit(self, response, form="//main//form[@method='post']", **changes):
        element = html.fromstring(response.content.decode()).xpath(form)[0]
        values = {}
        for name, value in element.form_values():
            values.setdefault(name, []).append(value)
        values |= {name.replace("classic_", "classic-"): value for name, value in changes.items()}
        return self.client.post(
            element.get("action") or response.request["PATH_INFO"].encode("latin-1").decode(), values, follow=True
        )

    def act(self, name, *arguments, run=True):
        response = self.client.post(reverse(name, args=arguments), follow=True)
        if run:
            run_due_jobs(parse=False)
        return response

    def judge(self, gloss, action):
        page = self.open("review", gloss.edition.slug, show="all")
        return self.submit(page, f"//article[@id='gloss-{gloss.key}']//form", action=action)

    def edit(self, gloss, **changes):
        return self.submit(self.open("edit-gloss", gloss.edition.slug, gloss.key), **changes)

    def add(self, edition, **values):
        start = edition.notes.get(text__contains=values["statement"][:3]).start
        return self.submit(self.open("add-gloss", edition.slug, start), **values)

    def undo(self, edition):
        return self.act("undo", edition.slug, Change.objects.filter(undone_at=None).latest("id").pk)

    def replace(self, edition, text):
        response = self.submit(self.open("replace-edition", edition.slug), files=self.file(text))
        assert response.resolver_match.url_name == "job", self.text(response)
        run_due_jobs(parse=False)
        assert edition.jobs.filter(kind="analyse").latest("id").state == "done"

    @staticmethod
    def file(content, name="新注.txt"):
        return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)

    @staticmethod
    def text(response):
        return re.sub(r"\s+", " ", html.fromstring(response.content.decode()).find(".//main").text_content())


@pytest.fixture
def editor(django_user_model):
    return django_user_model.objects.create_user("編者", password="a long password", is_staff=True)


@pytest.fixture
def desk(client, editor):
    client.force_login(editor)
    return Desk(client)


@pytest.fixture
def classic(shelve_text):
    return shelve_text(CLASSIC, "論語")


@pytest.fixture
def commentary(shelve_text, classic):
    return shelve_text(NOTES, "試注", base=classic, author="某氏", year=1200)


@pytest.fixture
def shown(db):
    """The definitions of a term that a visitor gets, after checking that its page, search and the export agree."""

    def definitions(term, *absent):
        visitor = Client()
        exported = visitor.get("/api/v1/export", {"format": "jsonl", "term": term}).getvalue().decode()
        entries = json.loads(visitor.get(f"/api/v1/terms/{term}").getvalue().decode()).get("entries", [])
        found = sorted(sense["definition"] for entry in entries for sense in entry["senses"])
        page = visitor.get(f"/terms/{term}").content.decode()
        for definition in (*found, *absent):
            hits = visitor.get("/api/v1/search", {"q": f'{term} "{definition}"', "scope": "glosses"}).json()["total"]
            assert (definition in page, definition in exported, hits > 0) == (definition in found,) * 3, definition
        return found

    return definitions


@pytest.fixture
def fresh():
    return lambda edition: Edition.objects.get(pk=edition.pk)
