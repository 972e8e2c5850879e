"""The shipped tables, and files that are damaged, foreign or from the future."""

import random
import shutil

import pandas as pd
import pyarrow.parquet as pq
import pytest
from scripts.check_tables import difference

import critval
from critval._tables import store
from critval._tables.shipped import stored_path
from listing import DISCRETE, SHIPPED, parameters_in, sizes_in
from oracles import ORACLES

LEVELS = {0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.002, 0.001}


@pytest.fixture
def own(root, tmp_path, monkeypatch):
    """A copy of a table, in a folder that look-ups read first."""
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    return shutil.copyfile(root / "tables/dixon.parquet", tmp_path / "dixon.parquet")


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_table_explains_itself_and_agrees_with_fresh_rules(name, root, request):
    path = root / f"tables/{name}.parquet"
    metadata, table = pq.read_metadata(path).metadata, pd.read_parquet(path)
    assert metadata[b"format_version"] == b"1"
    assert {b"definition", b"rule", b"generator"} <= set(metadata)
    assert (set(table["alpha"]), set(table["alternative"])) == (LEVELS, set(ORACLES[name].tails))
    assert ((table["attained"] <= table["alpha"] * (1 + 1e-12)) | (table["method"] == "approximate")).all()
    oracle, sizes = ORACLES[name], sizes_in(name, table)
    if oracle.design.reversible:
        assert all(each == sorted(each) for each in sizes) == oracle.symmetric
    quick = [k for k in random.Random(1).choices(range(len(table)), k=2000) if sum(sizes[k]) < 40]
    questions = []
    for k in quick[: 5 if name in DISCRETE else 1]:
        row = table.iloc[k]
        orders = [sizes[k], sizes[k][::-1]] if oracle.design.reversible else [sizes[k]]
        questions += [((name, order, row["alpha"], row["alternative"]), parameters_in(name, row)) for order in orders]
    assert questions
    stored = [critval.critical(*question, **own) for question, own in questions]
    request.getfixturevalue("computed")
    for (question, own), rule in zip(questions, stored, strict=True):
        fresh = critval.critical(*question, **own)
        assert rule.lower == fresh.lower
        assert rule.upper == (fresh.upper if name in DISCRETE else pytest.approx(fresh.upper, rel=1e-9))
        assert rule.attained == (fresh.attained and pytest.approx(fresh.attained, rel=1e-9))


def test_the_check_notices_one_wrong_cell():
    stored, fresh = critval.table("signed-rank"), critval.compute_table("signed-rank")
    assert difference(stored, fresh) is None
    stored.loc[9000, "lower"] += 1
    assert "lower differs in 1 rows" in difference(stored, fresh)


def test_a_newer_format_is_refused(own, refused):
    table = pq.read_table(own)
    pq.write_table(table.replace_schema_metadata(table.schema.metadata | {b"format_version": b"2"}), own)
    assert "format version 2" in refused("lookup", "dixon", 5, 5)


def test_foreign_files_are_refused(own, refused):
    shutil.copyfile(own, own.with_name("mood.parquet"))
    assert "not of mood" in refused("lookup", "mood", 5, 5)
    pd.DataFrame({"m": [5]}).to_parquet(own)
    assert "not a critval table" in refused("lookup", "dixon", 5, 5)


@pytest.mark.parametrize("damage", [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b[:9000] + b"?!" + b[9002:]])
def test_damage_is_an_error_and_never_a_wrong_answer(damage, own, refused):
    own.write_bytes(damage(own.read_bytes()))
    assert "damaged" in refused("lookup", "dixon", 5, 5)
    with pytest.raises(ValueError, match="damaged"):
        critval.table("dixon")


def test_the_shipped_footers_are_known(root):
    assert (root / "tables" / store.FOOTERS).read_bytes() == store.listing(root / "tables"), "run `make tables`"
    with store.opened(stored_path("runs"), "runs") as file:
        assert file.is_sound


@pytest.mark.parametrize(("name", "sizes"), [("rank-sum", (3, 5)), ("kruskal-wallis", (2, 3, 3))])
def test_a_flipped_bit_gives_an_error_or_the_same_table(name, sizes, tmp_path, monkeypatch):
    rules = store.read(stored_path(name), name)[:900]
    monkeypatch.setattr(store, "_ROWS_A_GROUP", 300)
    content, path = store.encode(rules, name, {}, rules.column_names[:1]), tmp_path / f"{name}.parquet"
    path.write_bytes(content)
    monkeypatch.setenv("CRITVAL_TABLES", str(tmp_path))
    alternative = rules["alternative"][0].as_py()
    readers = [lambda: critval.critical(name, sizes, 0.05, alternative), lambda: store.read(path, name)]
    expected, rng, refusals = [read() for read in readers], random.Random(1), 0
    footer = len(content) - 8 - int.from_bytes(content[-8:-4], "little")
    for place in rng.sample(range(footer, len(content)), 180) + rng.sample(range(footer), 20):
        path.write_bytes(content[:place] + bytes([content[place] ^ 1 << rng.randrange(8)]) + content[place + 1 :])
        for read, right in zip(readers, expected, strict=True):
            try:
                assert read() == right, place
            except critval.CritvalError:
                refusals += 1
    assert refusals > 100
