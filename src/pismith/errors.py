"""The two ways in which a request fails. The message of each is written for the user."""


class InputError(ValueError):
    """The input is malformed, out of scope or past a stated limit. The command exits with 2."""


class NoFormulaError(LookupError):
    """The input is sound, but no formula was found. The command exits with 1."""
