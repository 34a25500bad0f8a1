"""The API's manual, drawn from its OpenAPI description so that the two cannot disagree."""

import json
from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from motifweb.web.api.routes import api

Schema = dict[str, Any]


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    description = _description()
    operations = [
        {
            "method": method.upper(),
            "path": path,
            "description": operation["description"],
            "takes": _name(_content(operation.get("requestBody", {}))),
            "gives": _name(_content(operation["responses"][min(operation["responses"])])),
        }
        for path, methods in description["paths"].items()
        for method, operation in methods.items()
    ]
    objects = [
        {"name": name, "description": schema.get("description", ""), "fields": _fields(name, schema)}
        for name, schema in description["components"]["schemas"].items()
    ]
    objects.sort(key=lambda each: not each["name"].endswith("Request"))
    site = request.build_absolute_uri(reverse("search")).rstrip("/")
    return render(request, "api/docs.html", {"operations": operations, "objects": objects, "site": site})


@cache
def _description() -> Schema:
    return api.get_openapi_schema()


def _fields(owner: str, schema: Schema) -> list[dict[str, str]]:
    required = schema.get("required", []) if owner.endswith("Request") else []
    fields = [
        {
            "name": name,
            "type": _type(field),
            "default": json.dumps(field["default"]) if "default" in field else "",
            "required": "required" if name in required else "",
            "description": field.get("description", ""),
        }
        for name, field in schema["properties"].items()
    ]
    return sorted(fields, key=lambda field: not field["required"])


def _type(schema: Schema) -> str:
    if "anyOf" in schema:
        return " or ".join(map(_type, schema["anyOf"]))
    if "enum" in schema:
        return ", ".join(map(json.dumps, schema["enum"]))
    if "items" in schema:
        return f"list of {_type(schema['items'])}"
    return _name(schema) or schema["type"]


def _content(body: Schema) -> Schema:
    return body.get("content", {}).get("application/json", {}).get("schema", {})


def _name(schema: Schema) -> str:
    return schema.get("$ref", "").rpartition("/")[2]
