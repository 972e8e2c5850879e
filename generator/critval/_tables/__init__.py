"""Tables of rules: computing them, storing them as Parquet, and reading them back."""
