"""What Word and Excel files share: both are zipped XML."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime

from .._errors import LimitError
from .model import Section

#: Stands for every date in a file, so that the same input gives the same bytes. A zip file has none earlier.
NO_DATE = datetime(1980, 1, 1)
# The libraries hold a whole document in memory.
_MOST_CELLS = 300_000


def check_size(sections: Sequence[Section], format: str) -> None:
    cells = sum(len(block.rows) * len(block.columns) for section in sections for block in section.blocks)
    if cells > _MOST_CELLS:
        raise LimitError(
            f"the limit for {format} is {_MOST_CELLS:,} cells, not {cells:,}; print fewer sizes or levels, or use csv"
        )


def xml_text(text: str) -> str:
    """Without the two non-characters that XML forbids. A title has lost its control characters already."""
    return re.sub("[\ufffe\uffff]", chr(0xFFFD), text)  # The replacement character.


def undated(archive: io.BytesIO) -> bytes:
    """The same zip file without the times at which its members were written, or the system that wrote them."""
    output = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(output, "w") as target:
        for name in source.namelist():
            member = zipfile.ZipInfo(name, NO_DATE.timetuple()[:6])
            member.create_system = 0
            target.writestr(member, source.read(name), zipfile.ZIP_DEFLATED)
    return output.getvalue()
