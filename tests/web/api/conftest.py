"""A client for the API that holds every answer to the OpenAPI description."""

import json
import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from django.contrib.auth.models import User
from jsonschema import Draft202012Validator

from tests.lexicon.sample import loaded_once, sample  # noqa: F401
from zhushu.lexicon.models import issue_token
from zhushu.web.api import gate
from zhushu.web.api.limits import RateLimit
from zhushu.web.api.v1 import api as version_1


@cache
def description():
    return json.loads(json.dumps(version_1.get_openapi_schema()))


def check_described(method, path, status, body):
    templates = [t for t in description()["paths"] if re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", t), path)]
    operation = description()["paths"][templates[0]].get(method) if templates else None
    if operation is None:
        schema = {"$ref": "#/components/schemas/Error"}
    else:
        schema = operation["responses"][str(status)]["content"]["application/json"].get("schema", {})
    Draft202012Validator(schema | {"components": description()["components"]}).validate(body)


@pytest.fixture(autouse=True)
def fresh_rate_limit(monkeypatch):
    monkeypatch.setattr(gate, "_rate_limit", RateLimit())


@pytest.fixture
def api(client, db):
    """Takes a path under /api/v1 or a whole URL, checks the status, and returns the JSON."""

    def call(path, data=None, *, status=200, method="get", token=None):
        path = path if path.startswith("http") else f"/api/v1{path}"
        response = getattr(client, method)(path, data, headers={"Authorization": f"Bearer {token}"} if token else {})
        body = json.loads(response.getvalue())
        assert (response.status_code, response["Content-Type"].partition(";")[0]) == (status, "application/json"), body
        check_described(method, unquote(urlsplit(path).path), status, body)
        assert status < 400 or body["status"] == status
        return body

    return call


@pytest.fixture
def editor_token(db):
    return issue_token(User.objects.create_user("editor", is_staff=True))[1]


@pytest.fixture
def reader_token(db):
    return issue_token(User.objects.create_user("reader"))[1]
