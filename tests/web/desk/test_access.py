"""Every route of the whole site, as a visitor, a reader and an editor. A new route is tested without being listed."""

import re
from itertools import product

import pytest
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, resolve

from tests.web.desk.books import CLASSIC, NOTES
from zhushu.lexicon.models import issue_token
from zhushu.library.models import Change
from zhushu.pipeline.models import Job

ALWAYS_OPEN = {"healthz", "sign-in", "sign-out", "language"}
# They only lead to the API's reference. The first is shadowed by the second.
API_REDIRECTS = {"api/v1/", "^api(?:/v1)?/?$"}
EXAMPLES = {"^api(?:/v1)?/?$": "api/", "^api/": "api/nothing"}
WRITE = re.compile('(INSERT INTO|UPDATE|DELETE FROM) "(library|pipeline|lexicon|search)_')
QUERY = {"q": "鮮", "sentence": "鮮矣仁", "text": "鮮矣仁", "dependent": "本"}


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(entry.pattern)
        yield from routes(entry.url_patterns, route) if isinstance(entry, URLResolver) else [route]


def addresses(commentary):
    """Each route with an address that it answers, made of things that exist."""
    gloss, job = commentary.glosses.get(term="鮮"), Job.objects.filter(edition=commentary).first()
    numbers = {"chapters": 1, "jobs": job.pk, "history": Change.objects.values_list("id", flat=True).first() or 1}
    note = commentary.notes.get(text__contains="鮮，少也")
    common = {"start": note.start, "offset": gloss.start, "key": gloss.key, "id": job.pk, "index": 1, "term": "鮮"}
    found = {}
    for route in routes():
        slug = commentary.base.slug if "classics/" in route else commentary.slug
        number = next((number for word, number in numbers.items() if word in route), gloss.passage.number)
        template = EXAMPLES.get(route) or re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", route)
        found[route] = "/" + template.format(slug=slug, number=number, **common)
        assert resolve(found[route]).route == route or route in API_REDIRECTS
    return found


def body(response):
    return response.getvalue().decode()


def outcome(response):
    if response.status_code == 401 or response.get("Location", "").startswith("/sign-in"):
        return "asked to sign in"
    return "refused" if response.status_code == 403 else "let in" if response.status_code < 500 else "failed"


def expected(route, role, private):
    if route.startswith(("desk/", "api/v1/uploads", "api/v1/jobs")):
        return {"visitor": "asked to sign in", "reader": "refused", "editor": "let in"}[role]
    closed = route == "password" or (private and route not in ALWAYS_OPEN | API_REDIRECTS)
    return "asked to sign in" if closed and role == "visitor" else "let in"


@pytest.fixture
def visit(django_user_model, editor):
    """A client of a role, with both its session and its token."""

    def client_of(role):
        if role == "visitor":
            return Client()
        user = editor if role == "editor" else django_user_model.objects.get_or_create(username="reader")[0]
        client = Client(headers={"Authorization": f"Bearer {issue_token(user, '')[1]}"})
        client.force_login(user)
        return client

    return client_of


@pytest.mark.parametrize(("role", "private"), list(product(["visitor", "reader", "editor"], [False, True])))
def test_every_route_admits_only_those_whom_it_should(desk, commentary, visit, settings, role, private):
    desk.judge(commentary.glosses.get(term="朋"), "accept")
    settings.ZHUSHU_PRIVATE = private
    client, paths, answered, writing = visit(role), addresses(commentary), set(), set()
    session = client.cookies.output(header="").partition(";")[0]
    for route, path in paths.items():
        outcomes = set()
        for method in ("get", "post"):
            client.cookies.load(session)
            with transaction.atomic(), CaptureQueriesContext(connection) as queries:
                response = getattr(client, method)(path, QUERY)
                body(response)
                transaction.set_rollback(True)
            writing |= {method for query in queries if WRITE.match(query["sql"])}
            outcomes |= {outcome(response)} if response.status_code != 405 else set()
            answered |= {route} if response.status_code < 400 else set()
        assert outcomes == {expected(route, role, private)}, route
    assert writing == ({"post"} if role == "editor" else set())
    if role == "editor":
        assert len(answered) > 0.85 * len(paths)


@pytest.mark.parametrize("hidden", ["draft", "withdrawn", "its classic withdrawn"])
def test_no_route_shows_a_reader_an_edition_that_is_not_published(desk, shelve_text, visit, hidden):
    classic = shelve_text(CLASSIC, "論語")
    commentary = shelve_text(NOTES, "試注", base=classic, author="某氏", publish=hidden != "draft")
    client = visit("reader")

    def showing():
        pages = {route: body(client.get(path, QUERY)) for route, path in addresses(commentary).items()}
        return {route for route, text in pages.items() if re.search("某氏|干犯在上|鳥數飛", text)}

    if hidden == "withdrawn":
        assert len(showing()) > 10
    if hidden != "draft":
        desk.act("withdraw-edition", (commentary if hidden == "withdrawn" else classic).slug)
    assert showing() == set()


def test_a_private_site_serves_its_static_files_and_keeps_its_pages_out_of_shared_caches(desk, settings):
    settings.ZHUSHU_PRIVATE = True
    assert body(Client().get("/static/zhushu/site.css"))
    assert "private" in desk.client.get("/")["Cache-Control"]


def test_every_change_at_the_desk_needs_the_forms_token(commentary, editor):
    client = Client(enforce_csrf_checks=True)
    client.force_login(editor)
    answers = {client.post(path).status_code for path in addresses(commentary).values() if path.startswith("/desk/")}
    assert answers == {403}


def test_addresses_that_name_nothing_are_not_found(desk, commentary):
    for path in ("editions/%00", "editions/論語/review", "editions/試注/glosses/x", f"jobs/{10**30}", "jobs/0"):
        assert desk.client.get(f"/desk/{path}").status_code == 404
    for path in ("review?page=x&word=%00&kind=%00&show=%00", f"text?at={10**30}", "text?at=999999", "history?page=-1"):
        assert desk.client.get(f"/desk/editions/試注/{path}").status_code == 200
