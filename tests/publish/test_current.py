"""The committed book and page are what the code now builds, and the check of that can fail."""

import base64
import gzip
import io
import shutil

import pytest
from pypdf import PdfWriter
from scripts.check_tables import check, document_difference

import critval
from critval._publish.downloads import DOWNLOADS
from readback import TABLES


@pytest.mark.parametrize("name", ["critval-tables.pdf", "index.html"])
def test_the_committed_file_is_current(name):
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
