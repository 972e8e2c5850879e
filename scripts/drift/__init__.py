"""Compare every answer, route and time of the working tree with those of an earlier commit."""
