"""A caller's values as exact numbers, symbols, ranks and ties. Nothing here knows a design or a statistic."""
