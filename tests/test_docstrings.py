"""Every public name is documented in numpydoc form, with an example that runs."""

import dataclasses
import doctest
import inspect
import re

import pytest

import critval


def _public():
    for name in set(critval.__all__) - {"__version__"}:
        found = getattr(critval, name)
        yield name, found
        if inspect.isclass(found):
            methods = inspect.getmembers(found, inspect.isfunction)
            yield from ((f"{name}.{each}", method) for each, method in methods if not each.startswith("_"))


PUBLIC = dict(sorted(_public()))


def _entries(text, section):
    """The names that a section describes."""
    body = re.search(rf"^{section}\n-+\n(.*?)(?=^\w[\w ]*\n---|\Z)", text, re.MULTILINE | re.DOTALL)
    heads = re.findall(r"^(\S.*?)(?: : .*)?$", body[1] if body else "", re.MULTILINE)
    return {name.strip("* ") for head in heads for name in head.split(",")}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), {"critval": critval}, name, name, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, bool(tried)) == (0, True)


@pytest.mark.parametrize("name", PUBLIC)
def test_every_parameter_and_field_is_described(name):
    found, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    if inspect.isfunction(found):
        signature = inspect.signature(found)
        assert set(signature.parameters) - {"self"} == _entries(text, "Parameters")
        assert bool(_entries(text, "Returns")) == (signature.return_annotation != "None")
    elif dataclasses.is_dataclass(found):
        fields = {field.name for field in dataclasses.fields(found) if not field.name.startswith("_")}
        assert fields <= _entries(text, "Attributes")
    else:
        assert "Examples" in text
