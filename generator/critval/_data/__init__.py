"""Tests and intervals on a user's own samples."""
