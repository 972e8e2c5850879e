"""`critval build`: computing tables in parts, here or on a cluster, and writing them to a folder."""
