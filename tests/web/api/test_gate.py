import pytest
from django.contrib.auth.models import User
from django.db import OperationalError

from tests.web.api.conftest import description
from zhushu.search.errors import SearchUnavailableError
from zhushu.web.api import limits, searching


@pytest.mark.parametrize(
    ("method", "path", "status", "cause"),
    [
        ("get", "/nothing", 404, "/api/v1/docs"),
        ("post", "/nothing", 404, "/api/v1/docs"),
        ("get", "/classics/孟子", 404, "No classic"),
        ("get", "/terms/a%00", 404, "NUL"),
        ("get", "/export?commentary=孟子注", 404, "孟子注"),
        ("post", "/works", 405, "GET"),
        ("get", "/uploads", 405, "POST"),
        ("get", "/works?size=201", 400, "200"),
        ("get", "/works?page=x", 400, "page"),
        ("get", "/export?format=pdf", 400, "format"),
        ("get", "/export?term=%00", 400, "term"),
        ("get", "/search", 400, "q"),
        ("get", "/search?q=" + "之" * 5000, 400, "characters"),
        ("get", "/export?words=" + "a" * limits.LONGEST_QUERY, 414, "64 KB"),
        ("get", "/jobs", 401, "token"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_every_failure_has_the_one_format_and_names_its_cause(api, method, path, status, cause):
    assert cause in api(path, method=method, status=status)["detail"]


@pytest.mark.parametrize(("error", "status"), [(SearchUnavailableError, 503), (OperationalError, 503), (KeyError, 500)])
def test_a_failure_of_the_server_keeps_its_cause_from_the_reader(db, client, monkeypatch, error, status):
    def fail(request):
        raise error("internal detail")

    monkeypatch.setattr(searching, "search", fail)
    response = client.get("/api/v1/search?q=之")
    assert (response.status_code, response.json()["status"]) == (status, status)
    assert "internal detail" not in response.text
    assert ("Retry-After" in response) == (status == 503)


def test_head_is_answered_as_get_is(sample_library, client):
    assert [client.head(f"/api/v1/{path}").status_code for path in ("works", "export", "uploads")] == [200, 200, 405]


def test_each_client_has_its_own_rate_limit_which_lapses_after_a_minute(
    api, client, settings, reader_token, monkeypatch
):
    settings.ZHUSHU_API_RATE = 2
    assert [client.get("/api/v1/works")["X-RateLimit-Remaining"] for _ in range(2)] == ["1", "0"]
    assert "2 requests a minute" in api("/works", status=429)["detail"]
    assert 0 < int(client.get("/api/v1/works", headers={"X-Forwarded-For": "192.0.2.9"})["Retry-After"]) <= 60
    api("/works", token="guessed", status=429)
    api("/works", token=reader_token)
    assert client.get("/api/v1/works", REMOTE_ADDR="192.0.2.1").status_code == 200
    later = limits.time.monotonic() + 60
    monkeypatch.setattr(limits.time, "monotonic", lambda: later)
    api("/works")


def test_long_downloads_wait_their_turn_but_a_terms_does_not(sample_library, api, client):
    running = [client.get("/api/v1/export") for _ in range(limits.MOST_LONG_DOWNLOADS)]
    api("/export", status=503)
    api("/export?term=鮮")
    running.pop().getvalue()
    api("/export")
    for response in running:
        response.getvalue()


def test_a_private_library_answers_no_route_without_a_session_or_a_token(
    sample_library, api, client, settings, reader_token
):
    settings.ZHUSHU_PRIVATE = True
    for template, methods in description()["paths"].items():
        path = template.removeprefix("/api/v1").format(
            slug="論語-樣本", number=1, start=0, key="k", term="鮮", id=1, index=1
        )
        for method in methods:
            api(path, method=method, status=401)
    assert client.get("/api/v1/openapi.json").status_code == 401
    assert [client.get(page).status_code for page in ("/api/v1/docs", "/export")] == [302, 302]
    api("/terms/鮮", token=reader_token)
    client.force_login(User.objects.get(username="reader"))
    assert client.get("/api/v1/works")["Cache-Control"] == "private"
    api("/terms/鮮")


def test_a_token_works_only_while_its_user_is_active(api, editor_token):
    api("/jobs", token=editor_token)
    User.objects.update(is_active=False)
    api("/jobs", token=editor_token, status=401)
    api("/works", token=editor_token, status=401)


def test_editing_takes_an_editors_token_and_nothing_less(api, client, editor_token, reader_token):
    client.force_login(User.objects.get(username="editor"))
    for method, path in [("post", "/uploads"), ("get", "/jobs"), ("get", "/jobs/1"), ("post", "/jobs/1/cancel")]:
        api(path, method=method, status=401)
        api(path, method=method, token=reader_token, status=403)
