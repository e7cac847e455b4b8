"""Optional dependencies, imported when first needed."""

import importlib
from typing import Any

from ..errors import MissingExtraError

_REQUIREMENTS = {
    "dask": '"dask[distributed]>=2024.1"',
    "gis": '"geopandas>=1.0" "pyogrio>=0.10"',
    "plot": '"matplotlib>=3.8"',
}


def require(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the {extra!r} extra, which is not installed: "
            f'run pip install ".[{extra}]" in a clone, or pip install {_REQUIREMENTS[extra]}'
        ) from error
