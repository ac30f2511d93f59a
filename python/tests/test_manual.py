"""The examples in the docstrings and in the manual run."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import numpy as np
import pytest

import wkb

ROOT = Path(__file__).parents[2]


def test_the_docstrings_print_what_they_say():
    modules = [wkb, *[importlib.import_module(f"wkb.{module.name}") for module in pkgutil.iter_modules(wkb.__path__)]]
    runner = doctest.DocTestRunner()
    for module in modules:
        for test in doctest.DocTestFinder().find(module, extraglobs={"wkb": wkb, "np": np}):
            runner.run(test)
    assert runner.tries > 20
    assert runner.failures == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/README.md"])
def test_the_snippets_of_a_page_run(page):
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})
