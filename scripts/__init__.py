"""Benchmarks and maintenance. The Makefile runs them."""
