"""What is written for others to download: built tables, the book, the papers' tables, the page and checksums."""
