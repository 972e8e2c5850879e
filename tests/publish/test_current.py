"""The committed book and page are what the code now builds, and the check of that can fail."""

import base64
import gzip
import io
import shutil

import pyarrow.parquet as pq
import pytest
from pypdf import PdfWriter
from scripts.check_tables import check, document_difference
from scripts.publish.__main__ import publish
from scripts.publish.downloads import CHECKSUMS, DOWNLOADS, checksums

import critval
from critval._tables import store
from readback import TABLES


def test_the_committed_book_is_current():
    name = "critval-tables.pdf"
    assert document_difference(TABLES / name, DOWNLOADS[name](TABLES)) is None


def test_a_pdf_is_compared_by_its_text():
    rewritten = io.BytesIO()
    PdfWriter(clone_from=TABLES / "sign.pdf").write(rewritten)
    assert rewritten.getvalue() != (TABLES / "sign.pdf").read_bytes()
    assert document_difference(TABLES / "sign.pdf", rewritten.getvalue()) is None
    assert "page" in document_difference(TABLES / "sign.pdf", critval.printable("sign", 199).render("pdf"))


def test_a_page_is_compared_by_its_unpacked_data(tmp_path):
    def page(data, level):
        return b'<p>\n{"packed": "%s"}' % base64.b64encode(gzip.compress(data, level))

    path = tmp_path / "index.html"
    path.write_bytes(page(b"[17, 63]", 9))
    assert document_difference(path, page(b"[17, 63]", 0)) is None
    assert "line 2" in document_difference(path, page(b"[18, 63]", 9))
    assert "line 3" in document_difference(path, page(b"[17, 63]", 9) + b"\n<p>")


def test_the_check_notices_a_stale_pdf(tmp_path):
    assert check(TABLES, ["sign"])
    shutil.copyfile(TABLES / "sign.parquet", tmp_path / "sign.parquet")
    critval.printable("sign", 199).save(tmp_path / "sign.pdf")
    assert not check(tmp_path, ["sign"])


def _rewrite(path, **metadata):
    """As another version of PyArrow might: the same rows in other bytes."""
    table = pq.read_table(TABLES / path.name)
    changes = {key.encode(): value.encode() for key, value in metadata.items()}
    pq.write_table(table.replace_schema_metadata(table.schema.metadata | changes), path, compression="snappy")


def test_regenerating_leaves_alone_the_files_whose_content_is_the_same(tmp_path, command):
    _rewrite(tmp_path / "sign.parquet", generator="critval 0.9")
    PdfWriter(clone_from=TABLES / "sign.pdf").write(tmp_path / "sign.pdf")
    command("build", "sign", "--probabilities", "--out", tmp_path)
    (tmp_path / CHECKSUMS).write_bytes(checksums(tmp_path))
    (tmp_path / store.FOOTERS).write_bytes(store.listing(tmp_path))
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    publish(tmp_path, ["sign"])
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize("fault", ["missing", "damaged", "description", "rows"])
def test_regenerating_replaces_the_files_that_differ(tmp_path, fault):
    parquet = tmp_path / "sign.parquet"
    if fault == "damaged":
        for name in "sign.parquet", "sign.pdf":
            (tmp_path / name).write_bytes((TABLES / name).read_bytes()[:900])
    elif fault == "description":
        _rewrite(parquet, definition="Another definition.")
    elif fault == "rows":
        pq.write_table(pq.read_table(TABLES / "sign.parquet").slice(1), parquet)
    publish(tmp_path, ["sign"])
    assert pq.read_schema(parquet).metadata[b"generator"] == f"critval {critval.__version__}".encode()
    assert (tmp_path / CHECKSUMS).read_bytes() == checksums(tmp_path)
    assert "distributions/sign.parquet" in (tmp_path / CHECKSUMS).read_text()
    assert check(tmp_path, ["sign"])
