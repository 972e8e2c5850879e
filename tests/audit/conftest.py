import json

import pytest


@pytest.fixture
def audit(command, tmp_path):
    def call(name, lines, *options):
        (tmp_path / "table.csv").write_text("\n".join(lines), encoding="utf-8")
        code, out, err = command("audit", name, tmp_path / "table.csv", *options, "--json")
        assert code in (0, 1), err
        found = json.loads(out)
        assert code == bool(found["differences"])
        return found

    return call
