"""Record the answers and write the tables that are missing. Nothing that is there is changed.

Run it on a checkout of the release that first had them, which is the commit that begins a file's name. For the others,
but for the appendix and the tables marked below, it is 1.0.0 (commit ca71df8):

    PYTHONPATH=RELEASE/generator:tests python -m compatibility.record
"""

import io
import shutil
import tempfile
from contextlib import chdir, redirect_stdout
from pathlib import Path

from compatibility.recorded import HERE, PYTHON, SHELL, command_answer, python_answer
from critval._cli import run

# A table of each shape. The level .07 is in no shipped table.
_LEVELS = ["--alpha", "0.2", "--alpha", "0.07"]
_TABLES = {
    "signed-rank": ["--max", "8"],
    "mann-whitney": ["--max", "5"],
    "rank-sum": ["--max", "4"],
    "kruskal-wallis": ["--max", "3"],
    "binomial": ["--max", "8", "--p", "0.3"],
    "median": ["--max", "5", "--q", "0.4"],
    "chi-square": ["--max", "7", "--cells", "3"],
    "ks-two-sample": ["--max", "5"],
    "lilliefors": ["--max", "6"],
    "ks-one-sample": ["--max", "5"],
    "linear-rank": ["--max", "4", "--scores", "van-der-waerden"],
    "quantile-interval": ["--max", "8"],
    "ks-sample-size": [],
    "spearman": ["--max", "33"],
    "friedman": ["--max", "4"],
    "fisher": ["--max", "3"],
    # From 1.1.0 (commit db24851), as the distributions are.
    "cramer-von-mises": ["--max", "5"],
    "van-der-waerden": ["--max", "4"],
    "von-neumann": ["--case", "6", "--case", "9", "--case", "20"],
    "siegel-tukey": ["--case", "4", "30", "--case", "9", "7"],
    "tolerance-sample-size": ["--p", "0.85"],
    "t-points": [],
}
_DISTRIBUTIONS = {
    "runs": ["--max", "4"],
    "binomial": ["--max", "4", "--p", "0.3"],
    "kruskal-wallis": ["--max", "2"],
    "ks-two-sample": ["--max", "3", "--alternative", "greater"],
}


def _command(*arguments):
    with redirect_stdout(io.TextIOWrapper(io.BytesIO(), encoding="utf-8")) as out:
        code = run(arguments)
    out.seek(0)
    return code, out.read(), ""


def record_answers(path):
    lines, written = path.read_text(encoding="utf-8").splitlines(), []
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        written.append(line)
        if following and not following.startswith((PYTHON, SHELL, "#")):
            continue
        if line.startswith(PYTHON):
            written.append(repr(python_answer(line.removeprefix(PYTHON))))
        elif line.startswith(SHELL):
            with chdir(HERE / "files"):
                written.append(repr(command_answer(_command, line.removeprefix(SHELL))))
    path.write_text("\n".join(written) + "\n", encoding="utf-8")


def write_table(name, flags, within=""):
    file = Path(within, f"{name}.parquet")
    path = HERE / "tables" / file
    if not path.exists():
        with tempfile.TemporaryDirectory() as folder:
            run(["build", name, *flags, "--out", folder])
            path.parent.mkdir(exist_ok=True)
            shutil.copyfile(folder / file, path)


if __name__ == "__main__":
    for name, flags in _TABLES.items():
        write_table(name, [*flags, *_LEVELS])
    for name, flags in _DISTRIBUTIONS.items():
        write_table(name, [*flags, "--probabilities"], "distributions")
    for path in sorted((HERE / "answers").glob("*.txt")):
        record_answers(path)
