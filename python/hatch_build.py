"""Builds the C library with the .NET SDK, once for each instruction set, and puts it in the package."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

INSTRUCTION_SETS = {"x64": ["baseline", "x86-64-v3", "x86-64-v4"], "arm64": ["baseline"]}
ARCHITECTURES = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}
LIBRARY = {"win32": "libwkb.dll", "darwin": "libwkb.dylib"}.get(sys.platform, "libwkb.so")
PROJECT = "src/Wkb.Native"

# What a source distribution carries of the repository, in a folder of this name.
SOURCES = ["Directory.*", "src/Package.props", "src/Wkb.Generator/**/*", "src/Wkb.Runtime/**/*", f"{PROJECT}/**/*"]
CARRIED = "dotnet"


class NativeLibrary(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        repository = package / CARRIED if (package / CARRIED).is_dir() else package.parent
        if not (repository / PROJECT).is_dir():
            raise RuntimeError(f"{PROJECT} is missing. Build from the folder python/ of a whole clone.")

        if self.target_name == "sdist":
            build_data["force_include"].update(sources(repository))
            return

        libraries = package / "src" / "wkb" / "_libraries"
        shutil.rmtree(libraries, ignore_errors=True)
        for name in instruction_sets():
            (libraries / name).mkdir(parents=True)
            shutil.copy(publish(repository / PROJECT, name), libraries / name)

        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag()}"


def sources(repository: Path) -> dict[str, str]:
    paths = [path.relative_to(repository) for pattern in SOURCES for path in repository.glob(pattern) if path.is_file()]
    return {
        str(repository / path): f"{CARRIED}/{path.as_posix()}" for path in paths if not {"bin", "obj"} & set(path.parts)
    }


def platform_tag() -> str:
    if sys.platform == "darwin":
        # Python may be universal, but the library is not. .NET 10 builds for macOS 12 and later.
        return f"macosx_12_0_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def architecture() -> str:
    for suffix, name in ARCHITECTURES.items():
        if platform_tag().endswith(suffix):
            return name
    raise RuntimeError(f"wkb needs x64 or Arm64, and this Python is for {platform_tag()}.")


def instruction_sets() -> list[str]:
    known = INSTRUCTION_SETS[architecture()]
    chosen = os.environ.get("WKB_BUILD_INSTRUCTION_SETS", "").replace(",", " ").split() or known
    if not set(chosen) <= set(known):
        raise RuntimeError(f"WKB_BUILD_INSTRUCTION_SETS may name only {', '.join(known)}.")
    return list(dict.fromkeys(chosen))


def publish(project: Path, instruction_set: str) -> Path:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise RuntimeError("Building wkb needs the .NET 10 SDK, and dotnet is not on the PATH. A built wheel does not.")

    output = project / "bin" / "publish" / instruction_set
    command = [dotnet, "publish", str(project), "-c", "Release", "-a", architecture(), "-o", str(output)]
    if instruction_set != "baseline":
        command.append(f"-p:IlcInstructionSet={instruction_set}")
    # A build server would outlive this process, and keep pip waiting for the end of its output.
    subprocess.run([*command, "--disable-build-servers", "--nologo", "-v", "quiet"], check=True)
    return output / LIBRARY
