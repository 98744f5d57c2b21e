"""Builds a wheel that carries libphyproof: the one that PHYPROOF_LIBRARY names, or a new one."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = "bin/libphyproof.dll" if os.name == "nt" else "lib/libphyproof.so.1"


def compiled_library(folder: str) -> Path:
    subprocess.run(["cmake", "-S", str(ROOT), "-B", folder, "-DPHYPROOF_PROGRAM=OFF"], check=True)
    subprocess.run(["cmake", "--build", folder, "--target", "phyproof-shared",
                    "--parallel", str(os.cpu_count() or 1)], check=True)
    return Path(folder, LIBRARY)


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(os.environ.get("PHYPROOF_LIBRARY") or compiled_library(folder),
                        Path(self.build_lib, "phyproof", Path(LIBRARY).name))


# Nothing is left among the sources, where it could go stale.
with tempfile.TemporaryDirectory() as scratch:
    setup(name="phyproof",
          version=re.findall(r"project\(phyproof VERSION (\S+)",
                             (ROOT / "CMakeLists.txt").read_text())[0],
          description="The golden model of phyproof: the bit-level procedures of LTE and NR",
          packages=["phyproof"],
          package_data={"phyproof": ["py.typed"]},
          python_requires=">=3.8",
          extras_require={"numpy": ["numpy"]},
          cmdclass={"build_py": BuildWithLibrary},
          options={"build": {"build_base": scratch}, "egg_info": {"egg_base": scratch},
                   "bdist_wheel": {"plat_name": sysconfig.get_platform()}})
