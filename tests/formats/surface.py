"""What a program may depend on: public names with their parameters, commands, routes and settings."""

import argparse
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

from django.conf import settings
from django.db import models
from django.urls import URLResolver, get_resolver

import estimation
import weirlog
from weirlog.cli import COMMANDS

PUBLIC = re.compile(
    r"estimation(\..*)?|weirlog\.\w+\.(models|services)(\..*)?"
    r"|weirlog\.(analysis\.(kind|kinds|results)|jobs\.work|web\.access|cli)"
)
# Importing these starts a program.
_PROGRAMS = ("weirlog.__main__", "weirlog.wsgi")


def module_names():
    walks = (pkgutil.walk_packages(top.__path__, f"{top.__name__}.") for top in (estimation, weirlog))
    return ["estimation", *(each.name for walk in walks for each in walk if each.name not in _PROGRAMS)]


def surface():
    modules = module_names()
    return {
        "modules": modules,
        "names": {name: _names_in(name) for name in modules if PUBLIC.fullmatch(name)},
        "commands": commands(),
        "routes": routes(),
        "settings": setting_names(),
    }


def parameters_of(item):
    """Each as its name, its kind and whether it may be left out. None for what has no signature."""
    try:
        found = inspect.signature(item).parameters.values()
    except (TypeError, ValueError):
        return None
    variable = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    return [[p.name, p.kind.name, p.default is not p.empty or p.kind in variable] for p in found]


def commands():
    found = {}
    for name in COMMANDS:
        parser = argparse.ArgumentParser()
        importlib.import_module(f"weirlog.commands.{name}").add_arguments(parser)
        found |= _flags(name, parser)
    return found


def routes(resolver=None, start=""):
    found = []
    for each in (resolver or get_resolver()).url_patterns:
        route = f"{start}{each.pattern}"
        found += routes(each, route) if isinstance(each, URLResolver) else [route]
    return found


def setting_names():
    """Django's settings, and the environment variables that the code names."""
    code = " ".join(path.read_text(encoding="utf-8") for path in Path(weirlog.__path__[0]).rglob("*.py"))
    own = importlib.import_module("weirlog.settings")
    variables = re.findall(r'"(WEIRLOG_\w+|DATABASE_URL|REDIS_URL)"', code)
    return sorted({*variables, *(name for name in vars(own) if name.isupper() and hasattr(settings, name))})


def _flags(name, parser):
    found = {name: []}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for method, subparser in action.choices.items():
                found |= _flags(f"{name} {method}", subparser)
        else:
            spellings = action.option_strings or [action.dest]
            found[name] += [*spellings, *(f"{spellings[0]}={choice}" for choice in action.choices or ())]
    return found


def _names_in(module_name):
    module, found = importlib.import_module(module_name), {}
    source = inspect.getsource(module)
    for name, item in vars(module).items():
        is_own = re.search(rf"^((def|class) {name}\b|{name}\b.* = )", source, re.MULTILINE)
        is_passed_on = hasattr(module, "__path__") and re.search(
            rf'as {name}$|"{name}"', source, re.MULTILINE
        )
        if name.startswith("_") or not (is_own or is_passed_on):
            continue
        found[name] = parameters_of(item) if inspect.isfunction(item) or inspect.isclass(item) else None
        if inspect.isclass(item) and item.__module__ == module_name:
            found |= {f"{name}.{member}": shape for member, shape in _members(item)}
    return found


def _members(kind):
    if issubclass(kind, models.Model):
        yield from ((field.name, None) for field in kind._meta.fields)
    for name, member in vars(kind).items():
        if not name.startswith("_") and isinstance(member, property | classmethod | staticmethod):
            yield name, None if isinstance(member, property) else parameters_of(getattr(kind, name))
        elif not name.startswith("_") and inspect.isfunction(member):
            yield name, parameters_of(member)
