"""Errors that users can mend themselves. The command line prints the message and exits 2."""


class InputError(Exception):
    """A file, setting or argument is wrong; the message names it and the remedy."""


class MissingDataError(InputError):
    """A day cannot be planned or played, because a feed or the previous day's state is missing."""
