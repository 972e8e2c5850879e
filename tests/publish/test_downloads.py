"""The checksums, and the papers' tables."""

import hashlib
import io

from pypdf import PdfReader
from scripts.publish import papers

from readback import TABLES


def test_the_checksums_cover_every_file():
    listed = dict(line.split()[::-1] for line in (TABLES / "SHA256SUMS").read_text().splitlines())
    files = [*TABLES.glob("[a-z]*.*"), *TABLES.glob("counts/*.txt"), *TABLES.glob("distributions/*")]
    assert listed == {
        path.relative_to(TABLES).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest() for path in files
    }
    assert sum(path.stat().st_size for path in files) < 50e6
    assert (TABLES / "index.html").stat().st_size < 5e6


def test_the_papers_tables_mark_the_known_misprints():
    table = papers.lehmann_distribution().blocks[0]
    figures = {row[2:] for row in table.rows}
    assert {("33.5†", ".400"), ("144†", ".036"), ("460†", ".065†"), ("466", ".050"), ("64†", ".067†")} <= figures
    two, four = papers.mathisen().blocks
    assert {row[:6] for row in two.rows} >= {
        ("101", "100", "33", "34", "37", "38"),
        ("201", "400", "159", "160", "171†", "181"),
    }
    assert four.rows[0][:5] == ("15", "12", ".5432†", ".462", ".446")
    lower = papers.swed_eisenhart().blocks[1]
    assert [(row[0], cell) for row in lower.rows for cell in row if "†" in cell] == [
        ("14", "3†"),
        ("18", "12†"),
        ("19", "13†"),
    ]
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO((TABLES / "papers.pdf").read_bytes())).pages)
    assert all(figure in text for figure in ("33.5†", "7.291†", "425456", "171†", "3†"))


def test_the_errata_are_tables_and_mathisens_captions_explain_the_dagger():
    _, errata, _ = papers.lehmann_distribution().blocks
    assert ("3", "3", "33.5", ".400", "43.5", ".400") in errata.rows
    assert ("3", "14", "3", "2") in papers.swed_eisenhart().blocks[0].rows
    assert all("† marks" in block.caption for block in papers.mathisen().blocks)
