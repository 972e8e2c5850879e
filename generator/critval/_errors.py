"""The exceptions that critval raises for input it cannot use."""


class CritvalError(ValueError):
    """Bad input. The message is one line and names the cause."""


class LimitError(CritvalError):
    """A well-formed request that is past a stated limit."""
