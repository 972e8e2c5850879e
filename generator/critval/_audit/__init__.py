"""Checking someone else's table: reading its layout, and comparing it with ours."""
