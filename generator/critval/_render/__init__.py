"""Printed tables: one model of a page, and a thin renderer for each format."""
