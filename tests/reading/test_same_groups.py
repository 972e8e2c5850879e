"""A file and a frame with the same text give the same groups, or a note names the label that they differ on."""

import csv
import json
import unicodedata

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import critval
from critval._reading.requests import Request
from critval._reading.samples import read_samples
from critval._reading.sources import Source
from critval._statistics import STATISTICS

COMPOSED, DECOMPOSED = (unicodedata.normalize(form, "café") for form in ("NFC", "NFD"))


def columns(labels):
    """Four rows for each label, which take turns in the two arms."""
    cells = [label for label in labels for _ in range(4)]
    return {"v": [7 * k % 31 for k in range(len(cells))], "g": cells, "arm": ["x", "y"] * (len(cells) // 2)}


def written(path, data):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([data, *zip(*data.values(), strict=True)])
    return path


@pytest.fixture
def as_groups(answer, tmp_path):
    """The sizes and the notes, from the file and from the frame."""

    def call(*labels):
        data = columns(labels)
        file = answer(written(tmp_path / "d.csv", data), "--value v --group g", "kruskal-wallis")
        frame = critval.run_test("kruskal-wallis", data=pd.DataFrame(data), value="v", group="g")
        return (file["sizes"], file["said"]), (list(frame.sizes), " ".join(frame.notes))

    return call


@pytest.fixture
def as_subgroups(command, tmp_path):
    """The subgroups and the notes, from the file and from the frame."""

    def call(*labels):
        data = columns(labels)
        flags = "--value", "v", "--group", "arm", "--by", "g", "--json"
        file = json.loads(command("test", "mann-whitney", written(tmp_path / "d.csv", data), *flags).out)
        frame = critval.run_tests("mann-whitney", data=pd.DataFrame(data), value="v", group="arm", by="g")
        in_file = [row["g"] for row in file["rows"]], " ".join(file["notes"])
        return in_file, (frame["g"].tolist(), " ".join(frame.attrs["notes"]))

    return call


@pytest.mark.parametrize("pair", [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED), ("Ａ群", "A群")])
def test_text_that_is_equal_in_unicode_is_one_label(as_groups, as_subgroups, pair):
    assert [sizes for sizes, _ in as_groups(*pair, "b", "c")] == [[8, 4, 4]] * 2
    assert [labels for labels, _ in as_subgroups(*pair, "b")] == [[pair[0], "b"]] * 2


def test_either_spelling_names_the_group(answer, tmp_path):
    data = columns([DECOMPOSED, COMPOSED, "b", "c"])
    named = {"data": data, "value": "v", "group": "g"}
    assert critval.run_test("mann-whitney", groups=["b", COMPOSED], **named).sizes == (4, 8)
    assert set(critval.pairwise("kruskal-wallis", control=COMPOSED, **named)["second"]) == {DECOMPOSED}
    assert answer(written(tmp_path / "d.csv", data), f"--value v --group g --groups b {COMPOSED}")["sizes"] == [4, 8]
    data["g"] = pd.Categorical(data["g"], ["c", COMPOSED, "b", DECOMPOSED], ordered=True)
    assert critval.run_test("jonckheere", **named).sizes == (4, 8, 4)


def test_blocks_and_outcomes_are_labels_too():
    data = {"v": [1, 5, 2, 7], "g": list("abab"), "id": [COMPOSED, DECOMPOSED, "b", "b"]}
    assert critval.run_test("sign", data=data, value="v", group="g", block="id").sizes == (2,)
    assert critval.run_test("runs", [COMPOSED, DECOMPOSED, "tea", "tea", COMPOSED]).statistic == 3
    crossed = critval.run_test("chi-square", ["up", "-", "down", "up"], ["down", "-", "up", "down"])
    assert "Read '-' as a label, not as missing." in crossed.notes


@pytest.mark.parametrize("mark", ["-", "?", "."])
def test_a_frame_keeps_a_mark_that_a_file_drops_and_both_say_so(as_groups, as_subgroups, mark):
    for read, kept, dropped in (as_groups, [4, 4, 4], [4, 4]), (as_subgroups, [mark, "a", "b"], ["a", "b"]):
        file, frame = read(mark, "a", "b")
        assert (file[0], frame[0]) == (dropped, kept)
        assert f"Read '{mark}' as missing." in file[1]
        assert f"Read '{mark}' as a label, not as missing." in frame[1]


@pytest.mark.parametrize("pair", [("north", "north."), ("1", "01"), ("site 1", "site1"), ("Rep. 1", "Rep 1")])
def test_near_duplicates_stay_apart_and_are_named(as_groups, as_subgroups, pair):
    for found, said in *as_groups(*pair, "s"), *as_subgroups(*pair, "s"):
        assert len(found) == 3
        assert "Kept {!r} and {!r} apart".format(*pair) in said


@pytest.mark.parametrize("pair", [("1", "1.0"), ("a", "a\u200b"), ("m²", "m2"), ("Tₐ", "Ta")])
def test_a_frame_names_what_it_keeps_and_a_file_joins(as_groups, pair):
    file, frame = as_groups(*pair, "s")
    assert (file[0], frame[0]) == ([8, 4], [4, 4, 4])
    assert "Kept {!r} and {!r} apart".format(*pair) in frame[1]


@pytest.mark.parametrize("labels", [("AA", "Aa", "aa"), ("+", "-", "0"), (".5", "5", "0.05"), ("*", "**", "***")])
def test_labels_that_plainly_differ_get_no_note(as_groups, labels):
    for sizes, said in as_groups(*labels):
        assert sizes == [4, 4, 4]
        assert "Kept" not in said
        assert "missing" not in said


def test_a_subgroup_called_na_is_named_as_it_is_dropped(command, tmp_path):
    path = written(tmp_path / "d.csv", columns(["NA", "EU", "US"]))
    out = command("test", "mann-whitney", path, "--value", "v", "--group", "arm", "--by", "g").out
    assert "Read 'NA' in 'g' as missing" in out


@pytest.mark.parametrize("slip", ["Rep 1", "Rep.1", "Rep: 1", "Rep1"])
def test_one_row_with_a_slip_is_refused(message, slip):
    rows = f"v,g / 1,Rep. 1 / 4,Rep. 1 / 9,{slip} / 2,b / 6,b / 8,b"
    assert f"row 4 has '{slip}' where others have 'Rep. 1'" in message(rows, "--value v --group g", "kruskal-wallis")


@pytest.mark.parametrize(
    "levels",
    [
        np.float32([0, 0.1, 1]),
        pd.to_datetime(["2020", "2021", "2022"]),
        pd.to_datetime(["2020", "2021", "2022"], utc=True),
        pd.to_timedelta([1, 2, 3], "h"),
    ],
)
@pytest.mark.parametrize("container", [pd.DataFrame, lambda data: pa.table(pd.DataFrame(data))])
def test_ordered_categories_of_any_type_give_their_order(levels, container):
    groups = pd.Categorical.from_codes([2, 0, 1] * 3, levels, ordered=True)
    data = container({"v": [7, 1, 4, 8, 2, 5, 9, 3, 6], "g": groups})
    result = critval.run_test("jonckheere", data=data, value="v", group="g")
    assert (result.sizes, result.statistic) == ((3, 3, 3), 27)


@pytest.mark.parametrize("missing", [np.nan, pd.NA, pd.NaT])
def test_naming_a_missing_value_does_not_make_it_a_group(missing):
    data = {"v": list(range(9)), "g": [1, missing, 2] * 3}
    with pytest.raises(critval.CritvalError, match="has no group"):
        critval.run_test("kruskal-wallis", data=data, value="v", group="g", groups=[1, missing, 2])


SPELLINGS = [
    COMPOSED,
    DECOMPOSED,
    "Café",
    "-",
    "?",
    "+",
    "1",
    "01",
    "1.0",
    "north",
    "north.",
    "North",
    "x²",
    "x2",
    "Ａ",
]


@given(st.lists(st.sampled_from(SPELLINGS), min_size=1, max_size=5, unique=True))
def test_any_labels_give_the_same_groups_or_a_note(tmp_path_factory, labels):
    data = columns([*labels, "south", "east"])
    path = written(tmp_path_factory.mktemp("groups") / "d.csv", data)
    request = Request(design=STATISTICS["kruskal-wallis"].design, columns=["v"], group="g")
    file = read_samples(Source(str(path)), request)
    frame = critval.run_test("kruskal-wallis", data=data, value="v", group="g")
    remarks = " ".join(frame.notes[2:])
    assert tuple(map(len, file.samples)) == frame.sizes or any(repr(label) in remarks for label in labels)
    assert not (COMPOSED in frame.notes[0] and DECOMPOSED in frame.notes[0])
