"""libphyproof in other people's builds: pkg-config, CMake in three ways, and MinGW."""

import os
import re

from faces import LIBRARY, FaceTest, plain_build, toolchains
from support import BUILD, SOURCE

CHECKER = SOURCE / "tests/firmware/check_library.c"
USERS_PROGRAM = """#include <phyproof/model.h>

static int64_t crc_of_one() {
    const uint8_t one = 1;
    phyproof_model *model = phyproof_model_new();
    phyproof_model_begin(model, "crc.24a.compute");
    phyproof_model_set_bits(model, "data", PHYPROOF_UNPACKED, &one, 0, 1);
    phyproof_model_run(model);
    return phyproof_model_get_number(model, "crc");
}

static const int64_t before_main = crc_of_one();
int main() { return before_main != 0x864cfb; }
"""
# Its targets have names that a baseband's would.
USERS_PROJECT = """cmake_minimum_required(VERSION 3.20)
project(mine CXX)
enable_testing()
%s
foreach(name base model operations formats)
  add_library(${name} INTERFACE)
endforeach()
foreach(kind model model_static)
  add_executable(with_${kind} mine.cpp)
  target_link_libraries(with_${kind} PRIVATE phyproof::${kind} phyproof::plugin)
  add_test(NAME ${kind} COMMAND with_${kind})
endforeach()
"""
FETCH = f"""include(FetchContent)
FetchContent_Declare(phyproof SOURCE_DIR "{SOURCE}")
FetchContent_MakeAvailable(phyproof)"""


@plain_build
class CFace(FaceTest):
    def export(self, per_operation):
        count = self.sample(per_operation)
        self.phyproof("export", "--format", "c", "--vectors", "sample", "--advisory", "--out", "c")
        # As one file, which compiles far faster.
        self.write("tables.c", '#include "phyproof_vectors.h"\n' + "".join(
            f'#define cases cases_{index}\n#include "{path}"\n#undef cases\n'
            for index, path in enumerate(self.folder.glob("c/*.c"))))
        return f"{count} passed, 0 failed\n"

    def test_only_its_own_names_are_exported_and_only_libc_is_needed(self):
        header = (SOURCE / "bindings/include/phyproof/model.h").read_text()
        declared = sorted(re.findall(r"^PHYPROOF_API [^(]*?(\w+)\(", header, re.M))
        for words in ("--dynamic", LIBRARY), (BUILD / "lib/libphyproof.a",):
            shown = self.tool("nm", "--extern-only", "--defined-only", *words).stdout
            self.assertEqual(sorted(re.findall(r"^\w+ \w (\S+)", shown, re.M)), declared)
        needed = re.findall(r"NEEDED +(\S+)", self.tool("objdump", "-p", LIBRARY).stdout)
        self.assertEqual([name for name in needed if not name.startswith("ld-")], ["libc.so.6"])
        used = self.tool("nm", "--undefined-only", BUILD / "lib/libphyproof.a").stdout
        self.assertNotRegex(used, r"\b(exit|stdout|stderr|puts|printf|write)\b")

    def test_every_operation_from_a_moved_prefix(self):
        self.tool("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        flags = self.tool("pkg-config", "--cflags", "--libs", "phyproof-model",
                          env={**os.environ, "PKG_CONFIG_PATH": f"{prefix}/share/pkgconfig"}).stdout
        expected = self.export(3)
        self.tool("cc", "-std=c99", "-Wall", "-Wpedantic", "-Werror", "-Ic", "-c", CHECKER,
                  "tables.c", *flags.split()[:1])
        for linking in "-static", f"-Wl,-rpath,{prefix}/lib":
            self.tool("cc", "check_library.o", "tables.o", linking, *flags.split())
            self.assertEqual(self.tool("./a.out").stdout, expected)
        self.build_with("find_package(phyproof 1 REQUIRED)", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.tool("/usr/bin/python3", "-B", "-c", "import phyproof",
                  env={"PYTHONPATH": f"{prefix}/share/phyproof/python"})

    def configure_with(self, way, *options):
        self.write("mine/mine.cpp", USERS_PROGRAM)
        self.write("mine/CMakeLists.txt", USERS_PROJECT % way)
        self.tool("cmake", "-S", "mine", "-B", "out", *options)

    def build_with(self, way, *options):
        self.configure_with(way, *options)
        self.tool("cmake", "--build", "out", "--parallel", 2)
        self.tool("ctest", "--test-dir", "out", "--no-tests=error")

    def test_a_subdirectory_leaves_its_parent_alone(self):
        self.configure_with(f'add_subdirectory("{SOURCE}" phyproof)\n'
                            "phyproof_add_gate(NAME gate PLUGIN reference)")
        cache = (self.folder / "out/CMakeCache.txt").read_text()
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", cache)
        self.assertIn("gate", self.tool("ctest", "--test-dir", "out", "--show-only").stdout)
        self.tool("cmake", "--install", "out", "--prefix", "prefix")
        self.assertFalse((self.folder / "prefix").exists())

    @toolchains
    def test_fetch_content_without_jansson_or_zlib(self):
        self.build_with(FETCH, "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON",
                        "-DCMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON", "-DCMAKE_BUILD_TYPE=Debug")

    @toolchains
    def test_every_operation_on_windows(self):
        compiler = "x86_64-w64-mingw32-gcc"
        self.tool("cmake", "-S", SOURCE, "-B", "out", "-DCMAKE_SYSTEM_NAME=Windows",
                  f"-DCMAKE_C_COMPILER={compiler}", "-DPHYPROOF_WERROR=ON")
        self.tool("cmake", "--build", "out", "--parallel", 2)
        self.tool("cmake", "--install", "out", "--prefix", "prefix")
        needed = re.findall(r"DLL Name: (\S+)", self.tool(
            "x86_64-w64-mingw32-objdump", "-p", "prefix/bin/libphyproof.dll").stdout)
        self.assertEqual(needed, ["KERNEL32.dll", "msvcrt.dll"])

        expected = self.export(8)
        self.tool(compiler, "-std=c99", "-Wall", "-Wpedantic", "-Werror", "-Ic", "-Iprefix/include",
                  "-c", CHECKER, "tables.c")
        wine = {**os.environ, "WINEPREFIX": str(self.folder / "wine"), "WINEDEBUG": "-all",
                "WINEDLLOVERRIDES": "mscoree,mshtml="}
        self.addCleanup(self.tool, "wineserver", "--wait", env=wine)
        for library in "libphyproof.dll.a", "libphyproof.a":
            self.tool(compiler, "check_library.o", "tables.o", f"prefix/lib/{library}",
                      "-o", "prefix/bin/check.exe")
            self.assertEqual(self.tool("wine", "prefix/bin/check.exe", env=wine).stdout, expected)
