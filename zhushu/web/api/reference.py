"""The API's reference page, drawn from its OpenAPI description on the server so that it needs no script."""

from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from zhushu.web.api.v1 import api

Json = dict[str, Any]


@require_safe
def reference_page(request: HttpRequest) -> HttpResponse:
    if settings.ZHUSHU_PRIVATE and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    description = api.get_openapi_schema()
    schemas = description["components"]["schemas"]
    groups: dict[str, list[Json]] = {}
    wanted = ["Error"]
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            shown = _operation(path, method, operation, schemas)
            groups.setdefault(operation["tags"][0], []).append(shown)
            wanted.append(shown["answer"]["object"])
    objects = {}
    for name in wanted:  # grows as it goes, by the objects that fields refer to
        if name and name not in objects:
            objects[name] = {"description": schemas[name].get("description", ""), "fields": _fields(schemas[name])}
            wanted += [field["type"]["object"] for field in objects[name]["fields"]]
    context = {
        "introduction": description["info"]["description"],
        "groups": groups,
        "objects": sorted(objects.items()),
        "json_url": "/api/v1/openapi.json",
    }
    return render(request, "export/reference.html", context)


def _operation(path: str, method: str, operation: Json, schemas: Json) -> Json:
    fields = [
        _field(parameter["name"], parameter["schema"], parameter["required"])
        for parameter in operation.get("parameters", ())
    ]
    for body in operation.get("requestBody", {}).get("content", {}).values():
        fields += _fields(schemas.get(_type(body["schema"])["object"], body["schema"]))
    status, answer = min(operation["responses"].items())
    content = answer.get("content", {})
    shape = content.get("application/json", {}).get("schema")
    return operation | {
        "path": path,
        "method": method.upper(),
        "fields": fields,
        "status": status,
        "answer": _type(shape) if shape else {"name": ", ".join(content), "object": ""},
        "can_try": method == "get" and "{" not in path and (settings.ZHUSHU_PRIVATE or "security" not in operation),
    }


def _fields(schema: Json) -> list[Json]:
    required = schema.get("required", ())
    return [_field(name, part, name in required) for name, part in schema.get("properties", {}).items()]


def _field(name: str, schema: Json, required: bool) -> Json:
    return {
        "name": name,
        "required": required,
        "type": _type(schema),
        "description": schema.get("description", ""),
        "default": str(schema.get("default") or ""),
    }


def _type(schema: Json) -> dict[str, str]:
    """How to say a schema in a few words, and the object that it refers to, if any."""
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return {"name": name, "object": name}
    if "anyOf" in schema:
        options = [_type(option) for option in schema["anyOf"]]
        return {"name": " or ".join(o["name"] for o in options), "object": max(o["object"] for o in options)}
    if "items" in schema:
        item = _type(schema["items"])
        return item | {"name": f"list of {item['name']}"}
    if "enum" in schema or "const" in schema:
        return {"name": " | ".join(map(str, schema.get("enum") or [schema["const"]])), "object": ""}
    kind = "file" if schema.get("format") == "binary" or "contentMediaType" in schema else schema.get("type", "any")
    return {"name": kind if isinstance(kind, str) else " or ".join(kind), "object": ""}
