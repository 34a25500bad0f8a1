import inspect
from dataclasses import MISSING, fields, is_dataclass
from importlib import import_module

DOCUMENTED = [
    "comparison.tomtom.iter_search",
    "comparison.tomtom.estimate_seconds",
    "motifweb.wsgi.application",
    "motifweb.cli.main",
]


def described():
    return {"python": python(), "commands": commands(), "routes": routes(), **api()}


def python():
    """Each name with its parameters, and each class's attributes."""
    found = {}
    for path in [*(f"comparison.{name}" for name in import_module("comparison").__all__), *DOCUMENTED]:
        module, _, name = path.rpartition(".")
        value = getattr(import_module(module), name)
        found[path] = parameters(value)
        if inspect.isclass(value):
            found |= {f"{path}.{each.name}": [] for each in fields(value)} if is_dataclass(value) else {}
            own = [name for base in value.__mro__ if base.__module__ != "builtins" for name in vars(base)]
            found |= {f"{path}.{name}": parameters(getattr(value, name)) for name in own if name[0] != "_"}
    return found


def parameters(value):
    try:
        listed = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[each.name, each.kind.name, default(each.default)] for each in listed]


def default(value):
    return "required" if value in (inspect.Parameter.empty, MISSING) else repr(value)


def commands():
    """Each command's flags, with their choices."""
    from django.core.management import get_commands, load_command_class

    from motifweb.cli import COMMANDS
    from motifweb.cli.parsing import Parser

    parsers = {}
    for name in COMMANDS:
        parsers[name] = Parser(prog=name, description=name)
        import_module(f"motifweb.cli.commands.{name}").add_arguments(parsers[name])
    for name, app in get_commands().items():
        if app == "motifweb":
            parsers[f"manage {name}"] = load_command_class(app, name).create_parser("manage", name)
    return {
        name: {
            flag: sorted(map(str, each.choices or []))
            for each in parser._actions
            for flag in each.option_strings
        }
        for name, parser in parsers.items()
    }


def routes():
    from django.urls import get_resolver

    return {str(each.pattern): None for each in get_resolver().url_patterns}


def api():
    """Each operation's statuses, and each schema's fields with their defaults and choices."""
    from django.test import Client

    document = Client(SERVER_NAME="localhost").get("/api/v1/openapi.json").json()
    return {
        "operations": {
            f"{method} {path}": sorted(operation["responses"])
            for path, methods in document["paths"].items()
            for method, operation in methods.items()
        },
        "schemas": {
            name: {
                key: {
                    "default": "required"
                    if key in schema.get("required", [])
                    else repr(field.get("default")),
                    "choices": [
                        each for part in field.get("anyOf", [field]) for each in part.get("enum", [])
                    ],
                }
                for key, field in schema["properties"].items()
            }
            for name, schema in document["components"]["schemas"].items()
        },
    }
