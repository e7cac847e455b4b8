"""Writes a file whole or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import CurvemapError, ExportError, WrongTypeError
from ...messages import described
from ..sqlite_files import vacated

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A path to write to. It takes the real one's place only if the block ends well."""
    if not isinstance(path, str | os.PathLike):
        raise WrongTypeError(f"a path must be text or a Path, not {described(path)}")
    if "\0" in str(path):
        raise ExportError(f"cannot write {described(path)}: a path cannot hold a null character")
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir():
            raise ExportError(f"cannot write {os.fspath(path)}: it is a folder")
        # A device or a pipe cannot be replaced, only written to.
        special = Path(path).exists() and not Path(path).is_file()
        with tempfile.TemporaryDirectory(
            prefix=".curvemap-", dir=None if special else target.parent
        ) as folder:
            draft = Path(folder) / target.name
            yield draft
            if special:
                with draft.open("rb") as source, Path(path).open("wb") as device:
                    shutil.copyfileobj(source, device)
                return
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            with vacated(target, draft):
                draft.replace(target)
    except CurvemapError:
        raise
    except OSError as error:
        raise ExportError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from error
