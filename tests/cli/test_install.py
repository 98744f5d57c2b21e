"""Outside the checkout: a moved prefix, the .deb, and a clone."""

import os
import shutil
import sys
import unittest

from faces import TOOLCHAINS, toolchains
from support import BUILD, SANITIZED, SOURCE, CommandTest

USERS_PROJECT = """cmake_minimum_required(VERSION 3.20)
project(mine C)
enable_testing()
find_package(phyproof 1 REQUIRED)
add_library(mine MODULE adapter.c)
target_link_libraries(mine PRIVATE phyproof::plugin)
phyproof_add_gate(NAME conformance PLUGIN mine ONLY "crc.8.*" SWEEP)
"""
USERS_CALL = """int64_t crc = 0;
    for (uint64_t i = 0; i < data_bits; i++) {
        crc = (crc << 1 & 0xff) ^ ((crc >> 7 ^ data[i / 8] >> (7 - i % 8)) & 1 ? 0x9b : 0);
    }
    phyproof_set_number(call, "crc", crc);
    return PHYPROOF_DONE;"""
USERS_SCRIPT = """import phyproof
bits = [byte >> 7 - i & 1 for byte in b"123456789" for i in range(8)]
print(hex(phyproof.run("crc.24a.compute", data=bits)["crc"]))
print(open("/proc/self/maps").read())
"""


@unittest.skipIf(SANITIZED, "the plain build is the one that is installed")
class Installed(CommandTest):
    def users_adapter(self, program):
        self.tool(program, "init", "--lang", "c", "--out", "mine", "crc.8.compute")
        adapter = self.folder / "mine" / "adapter.c"
        adapter.write_text(adapter.read_text().replace(
            'return phyproof_unsupported(call, "not filled in yet");', USERS_CALL))
        return adapter

    def try_as_a_user(self, program, python_path):
        self.tool(program, "verify", "--plugin", "reference")
        self.tool(program, "curve", "--plugin", "reference", "lte.turbo.decode", "K=40", "F=0",
                  "--max-loss", 0.5, "--html", "curve.html")
        self.assertIn("<svg", (self.folder / "curve.html").read_text())
        crc, *mapped = self.tool(sys.executable, "-c", USERS_SCRIPT,
                                 env={"PYTHONPATH": str(python_path)}).stdout.splitlines()
        self.assertEqual(crc, "0xcde703")
        self.assertIn(str(self.folder), next(line for line in mapped if "libphyproof" in line),
                      "the installed library is used")
        self.tool(program, "audit", "--only", "wimax/burst-crc", status=1)
        self.users_adapter(program)
        compiled = self.tool("make", "-C", "mine").stdout
        self.assertIn(str(self.folder), compiled.split("-I")[1], "the installed header is used")
        self.tool(program, "verify", "--plugin", "mine/adapter.so", "--require-all", "--only",
                  "crc.8.compute")

    def moved_prefix(self):
        self.tool("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / "moved here")

    def test_a_moved_prefix(self):
        prefix = self.moved_prefix()
        (self.folder / "link").symlink_to(prefix / "bin" / "phyproof")
        self.try_as_a_user(self.folder / "link", prefix / "share/phyproof/python")
        for path in ("share/phyproof/schemas/report.schema.json", "share/doc/phyproof/README.md",
                     "share/phyproof/templates/verilog", "lib/phyproof/plugins/faulty.so"):
            self.assertTrue((prefix / path).exists(), path)

    def test_pkg_config_the_man_page_and_completion(self):
        prefix = self.moved_prefix().rename(self.folder / "plain")
        flags = self.tool("pkg-config", "--cflags", "phyproof",
                          env={**os.environ, "PKG_CONFIG_PATH": f"{prefix}/share/pkgconfig"}).stdout
        self.tool("cc", *flags.split(), "-c", self.users_adapter(prefix / "bin" / "phyproof"))
        page = self.tool("man", "--warnings", "-l", prefix / "share/man/man1/phyproof.1")
        self.assertIn("--write-baseline", page.stdout)
        self.assertEqual(page.stderr, "")
        for words, expected in (("ver", "verify"), ("verify --write", "--write-baseline"),
                                ("calc lte.pbch.a", "lte.pbch.attach")):
            completed = self.tool(
                "bash", "-c", '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                '_phyproof "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"',
                prefix / "share/bash-completion/completions/phyproof", prefix / "bin" / "phyproof",
                *words.split())
            self.assertEqual(completed.stdout.strip(), expected)

    def test_a_gate_in_a_users_ctest(self):
        prefix = self.moved_prefix()
        adapter = self.users_adapter(prefix / "bin" / "phyproof")
        self.write("mine/CMakeLists.txt", USERS_PROJECT)
        self.tool("cmake", "-S", "mine", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.tool("cmake", "--build", "out")
        self.tool("ctest", "--test-dir", "out", "--no-tests=error")
        self.assertTrue((self.folder / "out" / "conformance.xml").exists())
        adapter.write_text(adapter.read_text().replace("0x9b", "0x07"))
        self.tool("cmake", "--build", "out", "--clean-first")
        self.tool("ctest", "--test-dir", "out", status=8)

    def packages(self):
        """The main one, and that of the GPL adapters."""
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "made", umask=0o077)
        [main] = (self.folder / "made").glob("phyproof_*.deb")
        [adapters] = (self.folder / "made").glob("phyproof-gpl-adapters_*.deb")
        return main, adapters

    def test_the_debs(self):
        main, adapters = self.packages()
        usr = self.folder / "root/usr"
        self.assertNotRegex(self.tool("dpkg-deb", "--field", main, "Depends").stdout, "itpp|osmo")
        self.tool("dpkg-deb", "--extract", main, "root")
        linked = self.tool("readelf", "--dynamic", usr / "bin/phyproof", *usr.rglob("*.so"),
                           usr / "lib/phyproof/phyproof-worker").stdout
        self.assertIn("libjansson", linked)
        self.assertNotRegex(linked, "libitpp|libosmo")
        self.try_as_a_user(usr / "bin/phyproof", usr / "lib/python3/dist-packages")
        verify = (usr / "bin/phyproof", "verify", "--only", "crc.16.compute", "--plugin")
        self.assertIn("phyproof-gpl-adapters", self.tool(*verify, "itpp", status=2).stderr)

        self.assertRegex(self.tool("dpkg-deb", "--field", adapters, "Depends").stdout,
                         r"phyproof \(= .*libitpp.*libosmocore")
        self.tool("dpkg-deb", "--extract", adapters, "root")
        for name in "itpp", "libosmocore":
            self.tool(*verify, name)

    @toolchains
    def test_lintian_misses_only_the_licence(self):
        found = self.tool("lintian", "--no-cfg", "--fail-on", "error,warning", *self.packages(),
                          status=2).stdout
        self.assertEqual(sorted(found.splitlines()), ["E: phyproof-gpl-adapters: no-copyright-file",
                                                      "E: phyproof: no-copyright-file"])

    def configure_to_build_quickly(self, clone):
        """The quickstart keeps these settings. What the tests' build compiled is not done again."""
        build = (clone / "build").resolve()
        edited = self.tool("git", "status", "--porcelain", "--", "*.c", "*.cpp", "*.h", ":!tests",
                           cwd=SOURCE).stdout
        reuse = "" if edited else f"sh;{SOURCE}/tests/cli/fixtures/reuse_object.sh;{BUILD};{build}"
        self.tool("cmake", "-S", clone, "-B", build, "-DCMAKE_C_FLAGS_RELEASE=-Og",
                  "-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF",
                  *(f"-DCMAKE_{language}_COMPILER_LAUNCHER={reuse}" for language in ("C", "CXX")))

    @unittest.skipUnless((SOURCE / ".git").exists(), "this is no git checkout")
    def test_the_readmes_commands_in_a_clone(self):
        self.tool("git", "clone", "--quiet", SOURCE.as_uri(), "clone")
        clone = self.folder / "clone"
        if not TOOLCHAINS:
            self.configure_to_build_quickly(clone)
        shown = self.tool("scripts/quickstart", cwd=clone).stdout
        self.tool("diff", "-rq", "vectors", "build/quickstart/vectors", cwd=clone)
        report = clone / "build/quickstart/report.html"
        self.assertIn(str(report), shown)
        self.assertRegex(shown, r"(?s)\n  [1-9]0%\n.*\n  linking")
        for part in "IT++", "umts-parity-not-reversed", "turbo-fillers/sent":
            self.assertIn(part, report.read_text())
            self.assertIn(part, shown)
        self.assertLess(shown[shown.index("\n== "):].count("\n"), 45)
        install = (clone / "README.md").read_text().split("```bash\n")[2].split("```")[0]
        self.tool("bash", "-e", "-c", install, cwd=clone,
                  env={**os.environ, "HOME": str(self.folder)})
        shutil.rmtree(clone)
        prefix = self.folder / ".local"
        self.try_as_a_user(prefix / "bin/phyproof", prefix / "share/phyproof/python")
