__version__ = "1.2.0"
#: The date in the book's imprint and metadata. No build reads the clock.
RELEASED = "2026-12-25"
