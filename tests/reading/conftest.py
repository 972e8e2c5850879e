import json
import shlex

import pytest


@pytest.fixture
def saved(tmp_path):
    """Write text, with a slash between spaces for each line break, or pass a path through."""

    def call(content):
        if not isinstance(content, (str, bytes)):
            return content
        path = tmp_path / "data"
        path.write_bytes(content if isinstance(content, bytes) else content.replace(" / ", "\n").encode())
        return path

    return call


@pytest.fixture
def answer(command, saved):
    def call(content, flags="--columns a b", test="pitman", verb="test"):
        code, out, err = command(verb, test, saved(content), *shlex.split(flags), "--json")
        assert code == 0, err
        found = json.loads(out)
        return found | {"said": " ".join(found["notes"])}

    return call


@pytest.fixture
def message(refused, saved):
    return lambda content, flags="--columns a b", test="pitman": refused(
        "test", test, saved(content), *shlex.split(flags)
    )
