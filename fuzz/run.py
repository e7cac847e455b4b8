"""Fuzzes a parser with atheris: `python -m fuzz.run TARGET [SECONDS] [libFuzzer's options]`.

Any exception but CurvemapError is a bug. The first input to reach each one is kept under
tests/data/regressions/TARGET/, where the tests replay it, and the run goes on to look for others.
libFuzzer keeps a hang or a crash of the process there too.
"""

import ast
import hashlib
import importlib
import json
import logging
import pickle
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SEEDS, REGRESSIONS = ROOT / "fuzz" / "seeds", ROOT / "tests" / "data" / "regressions"

_CHILD = "--corpus="


def _reader(extension: str) -> Callable[[bytes], object]:
    def read(data: bytes) -> object:
        from curvemap.adapters.formats import read_bytes
        from curvemap.adapters.readers.reading import Reading, Request

        reading = Reading("input", Request(hatches=True), Path(f"input.{extension}"))
        read_bytes(data, reading)
        return reading.finish(), [repr(curve) for curve in reading.curves]

    return read


def _inequalities(data: bytes) -> object:
    from curvemap.parsing.inequalities import relations, to_formula
    from curvemap.parsing.names import Variables

    return list(relations(to_formula(data.decode(errors="replace"), Variables.of(None))))


def _formula(data: bytes) -> object:
    """One equation, after a line with its variables. It must read back from its other forms."""
    from curvemap import Implicit

    variables, _, text = data.decode(errors="replace").rpartition("\n")
    curve = Implicit(text, variables=variables or None)
    assert pickle.loads(pickle.dumps(curve)) == curve
    if "..." not in repr(curve):
        assert Implicit(ast.literal_eval(repr(curve).removeprefix("Implicit"))) == curve
    return curve


def _wkb(data: bytes) -> object:
    from curvemap.adapters.readers.wkb import common_curves

    return repr(common_curves([data])), _reader("wkb")(data)


def _path(data: bytes) -> object:
    from curvemap import Path as Curve

    path = Curve(data.decode(errors="replace"))
    # A copy has no text of its own, so it spells its data afresh.
    return path.parts, Curve(path.transformed([1, 0, 0, 1, 0, 0]).data)


def _resealed(data: bytes) -> bytes:
    """With a checksum that fits, so that a change reaches the code behind that check."""
    from curvemap.adapters.saved import checksum

    try:
        document = json.loads(data)
        return json.dumps({**document, "sha256": checksum(document["content"])}).encode()
    except (ValueError, TypeError, LookupError, RecursionError):
        return data


def _saved(data: bytes) -> object:
    from curvemap.adapters.saved import parse_saved

    saved = parse_saved(_resealed(data), "input")
    return saved, [repr(curve) for curve in saved.curves]


# Each takes bytes, and starts from the files in the folder of its name under seeds/.
TARGETS: dict[str, Callable[[bytes], object]] = {
    "equations": _reader("txt"),
    "formula": _formula,
    "inequalities": _inequalities,
    "path": _path,
    "saved": _saved,
    "wkt": _reader("wkt"),
    "svg": _reader("svg"),
    "dxf": _reader("dxf"),
    "geojson": _reader("geojson"),
    "csv": _reader("csv"),
    "wkb": _wkb,
}


def _fuzz(target: str, arguments: list[str]) -> None:
    import atheris

    logging.disable()
    with atheris.instrument_imports(include=["curvemap"]):
        for module in ("dxf.model_space", "svg.rendering", "csv_table", "wkb"):
            importlib.import_module(f"curvemap.adapters.readers.{module}")
        for module in ("curves.path", "curves.implicit", "parsing.inequalities"):
            importlib.import_module(f"curvemap.{module}")
        from curvemap import CurvemapError
    seen = set()

    def run(data: bytes) -> None:
        try:
            TARGETS[target](data)
        except CurvemapError:
            pass
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (fault := (type(error), frame.filename, frame.lineno)) not in seen:
                seen.add(fault)
                path = REGRESSIONS / target / hashlib.sha1(data).hexdigest()[:10]
                path.write_bytes(data)
                print(f"FOUND {path}", file=sys.stderr)
                traceback.print_exception(error, limit=-4)

    atheris.Setup([sys.argv[0], *arguments], run)
    atheris.Fuzz()


def main(target: str = "", seconds: str = "45", *options: str) -> int:
    if seconds.startswith(_CHILD):
        _fuzz(target, [seconds.removeprefix(_CHILD), *options])
    if target not in TARGETS or not seconds.isdigit():
        print(f"usage: run.py {{{','.join(TARGETS)}}} [SECONDS] [OPTION...]", file=sys.stderr)
        return 2
    kept = REGRESSIONS / target
    kept.mkdir(parents=True, exist_ok=True)
    before = set(kept.iterdir())
    limits = [f"-max_total_time={seconds}", "-timeout=10", "-rss_limit_mb=1024", "-max_len=8192"]
    # libFuzzer ends its process without returning, so a parent has to tidy up and to report.
    with tempfile.TemporaryDirectory() as corpus:
        command = [sys.executable, "-m", "fuzz.run", target, _CHILD + corpus, str(SEEDS / target)]
        status = subprocess.call([*command, f"-artifact_prefix={kept}/", *limits, *options])
    found = set(kept.iterdir()) - before
    print(f"{target}: {len(found)} new inputs in {kept}")
    return 1 if found or status else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
