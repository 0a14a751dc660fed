"""Errors that a user can act on. The workflow prints them without a traceback."""


class FirmvolError(Exception):
    """A failure whose message names the cause and the remedy."""


class InputError(FirmvolError, ValueError):
    """A file, a table, a setting or a parameter value cannot be used."""


class TooLargeError(InputError):
    """The sizes or counts asked for need more memory than there is."""


class SolverError(FirmvolError, RuntimeError):
    """A solver did not converge, or its distribution reached the edge of its grid."""
