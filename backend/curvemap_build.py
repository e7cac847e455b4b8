"""The build backend: scikit-build-core, with Zig's C++ compiler where the machine has none."""

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

from scikit_build_core import build as scikit
from scikit_build_core.build import (
    build_sdist,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings = dict[str, str | list[str]]

_ZIG_TOOLS = ["ziglang>=0.14", "ninja>=1.11"]
_PROBE = """
#include <charconv>
#include <span>
#include <thread>
int main() {
    char digits[32];
    const std::span<char> all(digits);
    return std::to_chars(all.data(), all.data() + all.size(), 0.1).ec != std::errc();
}
"""
_ADVICE = """
curvemap could not build its kernel. It needs a C++20 compiler (GCC 11, Clang 14, Visual Studio 2022
or later) and Python's headers. Install them, and try again:
  Debian, Ubuntu    apt install g++ python3-dev
  Fedora, RHEL      dnf install gcc-c++ python3-devel
  macOS             xcode-select --install
  Windows           Visual Studio Build Tools, with "Desktop development with C++"
Set CXX to choose among compilers. With --no-build-isolation, `pip install ziglang` also gives one.
"""


def get_requires_for_build_wheel(config_settings: Settings | None = None) -> list[str]:
    return scikit.get_requires_for_build_wheel(config_settings) + _compiler_requirements()


def get_requires_for_build_editable(config_settings: Settings | None = None) -> list[str]:
    return scikit.get_requires_for_build_editable(config_settings) + _compiler_requirements()


def build_wheel(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    return _build(scikit.build_wheel, wheel_directory, config_settings, metadata_directory)


def build_editable(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    return _build(scikit.build_editable, wheel_directory, config_settings, metadata_directory)


def _build(
    build: Callable[[str, Settings, str | None], str],
    wheel_directory: str,
    settings: Settings | None,
    metadata_directory: str | None,
) -> str:
    with tempfile.TemporaryDirectory() as tools:
        if _compiler_requirements():
            settings = _use_zig(Path(tools)) | (settings or {})
        elif compiler := _working_compiler():
            os.environ["CXX"] = compiler
        try:
            return build(wheel_directory, settings or {}, metadata_directory)
        except (Exception, SystemExit):
            print(_ADVICE, file=sys.stderr)
            raise


def _compiler_requirements() -> list[str]:
    return [] if _has_visual_studio() or _working_compiler() else _ZIG_TOOLS


def _has_visual_studio() -> bool:
    """CMake finds it by itself, though it is not on the path."""
    installer = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Microsoft Visual Studio/Installer")
    finder = shutil.which("vswhere", path=installer) if sys.platform == "win32" else None
    query = ["-products", "*", "-find", "VC/Tools/MSVC/**/cl.exe"]
    return bool(finder and subprocess.run([finder, *query], capture_output=True).stdout.strip())


@cache
def _working_compiler() -> str | None:
    """The first command that compiles and links the parts of C++20 that older ones lack."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.cpp").write_text(_PROBE)
        for command in filter(None, [os.environ.get("CXX"), "c++", "g++", "clang++"]):
            words = [command] if shutil.which(command) else shlex.split(command)
            try:
                arguments = [*words, "-std=c++20", "probe.cpp", "-o", "probe"]
                subprocess.run(arguments, cwd=folder, capture_output=True, check=True)
            except (OSError, subprocess.CalledProcessError):
                print(f"curvemap: {command} is not a working C++20 compiler", file=sys.stderr)
            else:
                return command
    return None


def _use_zig(tools: Path) -> Settings:
    """Puts Zig's tools in this folder as single commands, which is how CMake takes them."""
    package = importlib.util.find_spec("ziglang")
    if package is None or package.origin is None:
        raise SystemExit(_ADVICE)
    zig = Path(package.origin).with_name("zig")

    def script(name: str, arguments: str) -> str:
        if sys.platform == "win32":
            path, text = tools / f"{name}.cmd", f'@"{zig}" {arguments} %*\n'
        else:
            path, text = tools / name, f'#!/bin/sh\nexec {shlex.quote(str(zig))} {arguments} "$@"\n'
        path.write_text(text)
        path.chmod(0o755)
        return path.as_posix()

    # Left alone, Zig would use every instruction of this processor, and the wheel would not travel.
    os.environ["CXX"] = script("zig-c++", "c++ -mcpu=baseline")
    if sys.platform == "win32":
        os.environ["CMAKE_GENERATOR"] = "Ninja"
    return {
        "cmake.define.CMAKE_AR": script("zig-ar", "ar"),
        "cmake.define.CMAKE_RANLIB": script("zig-ranlib", "ranlib"),
        "cmake.define.CMAKE_LINK_DEPENDS_USE_LINKER": "OFF",
    }
