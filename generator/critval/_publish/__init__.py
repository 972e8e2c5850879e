"""The downloads beside the tables: the book, the papers' own tables, the offline page and the checksums."""
