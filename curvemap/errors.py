"""The exceptions that curvemap raises."""


class CurvemapError(ValueError):
    """Bad input. The message names the curve or file, and the cause."""


class WrongTypeError(CurvemapError, TypeError):
    """An argument is the wrong kind of object."""


class EquationError(CurvemapError):
    """An equation is no algebraic curve, path data are malformed, or a limit is passed.

    `column` counts from 1, and is None when the equation was not text.
    """

    def __init__(self, message: str, column: int | None = None) -> None:
        super().__init__(message)
        self.column = column


class ExportError(CurvemapError):
    """A result cannot be written as it was asked for."""


class ReadError(CurvemapError):
    """A file cannot be read whole. The message gives the file, the place and the cause."""


class NoiseError(CurvemapError):
    """Noisy values do not fix a topology. The message says which check failed."""


class MissingExtraError(CurvemapError, ImportError):
    """An optional dependency is not installed. The message gives the command that installs it."""


class TimeLimitError(CurvemapError, TimeoutError):
    """A job ran past its `timeout`."""


class WorkerError(CurvemapError):
    """A worker died or could not be reached, so the job has no result."""


class InvariantError(RuntimeError):
    """A map breaks one of its invariants: a fault in curvemap, never in the input."""
