"""Numba dynamic programs: arrays in, arrays out. They know no names, no conventions about α and no files."""
