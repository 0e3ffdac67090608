"""The report's own words, and its macros as functions."""

import functools
from types import SimpleNamespace
from typing import Any

from kitei.publish.rendering import environment, interface


def words(lang: str) -> SimpleNamespace:
    return interface(lang, "building/text.toml")


@functools.cache
def macros(lang: str) -> Any:
    """They are called for each group of members, which is too often to render a template each time."""
    return environment(lang).get_template("building/member.html").make_module({"w": words(lang)})
