"""From laws to answers: rules, look-ups, tests on data, intervals and planning, and their results."""
