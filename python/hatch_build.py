"""Builds the library with Cargo, and puts it inside the wheel."""

import json
import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags

# Both compilers build for this release of macOS and later ones, and the wheel's tag says so.
OLDEST_MACOS = os.environ.get("MACOSX_DEPLOYMENT_TARGET", "11.0")


def place_of(library: str) -> str:
    return f"counterpoint/{Path(library).name}"


def build_library(root: str) -> str:
    if shutil.which("cargo") is None:
        raise RuntimeError("building Counterpoint needs Rust, but cargo is not on PATH")
    flags = shlex.split(os.environ.get("COUNTERPOINT_CARGO_FLAGS", "--release"))
    command = ["cargo", "build", "--lib", "--locked", "--message-format=json-render-diagnostics", *flags]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    output = subprocess.run(command, cwd=root, env=environment, check=True, stdout=subprocess.PIPE).stdout
    messages = map(json.loads, output.splitlines())
    ours = (message for message in messages if message.get("target", {}).get("name") == "counterpoint")
    return next(name for message in ours for name in message["filenames"] if name.endswith((".so", ".dylib", ".dll")))


def platform_tag(library: str) -> str:
    """On Linux, the oldest manylinux that auditwheel finds the library fit for."""
    if sys.platform == "darwin":
        # Python's own tag may name both processors, and the library has code for one. From 11 on, tags have no minor.
        major, minor, *_ = f"{OLDEST_MACOS}.0".split(".")
        return f"macosx_{major}_{minor if major == '10' else 0}_{platform.machine()}"
    plain = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    if sys.platform != "linux":
        return plain
    with tempfile.TemporaryDirectory() as folder:
        # auditwheel reads only wheels, and the real one cannot be written before its tag is known.
        probe = Path(folder, f"probe-0-py3-none-{plain}.whl")
        with zipfile.ZipFile(probe, "w") as wheel:
            wheel.write(library, place_of(library))
            wheel.writestr("probe-0.dist-info/RECORD", f"{place_of(library)},,\n")
        command = [sys.executable, "-m", "auditwheel", "show", "--json", str(probe)]
        tag = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["overall_tag"]
    # A compiler newer than its system can give a tag that this very machine would refuse.
    return tag if tag in platform_tags() else plain


class CargoHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("an editable install cannot hold the library: install without -e")
        library = build_library(self.root)
        # ctypes loads the library, so the wheel depends on the platform and not on the version of Python.
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag(library)}")
        build_data["force_include"][library] = place_of(library)
