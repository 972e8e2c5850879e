"""Write the book, the papers' tables, the offline page and the checksums beside a folder's tables."""

import argparse
from pathlib import Path

from critval._publish.downloads import publish

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--checksums-only", action="store_true")
    publish(**vars(parser.parse_args()))
