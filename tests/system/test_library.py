"""The installed client and library, after their whole tree has been moved."""
import re

from client_harness import ClientTest, examples
from harness import BUILD, SANITIZE, run


def cached(name):
    return re.search(rf"^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M)[1]


class Installed(ClientTest):
    def setUp(self):
        self.start()
        self.folder = self.scratch()
        self.tool(cached("CMAKE_COMMAND"), "--install", BUILD / "client",
                  "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved")
        self.library = next(self.prefix.rglob("liblcdmux.so"))

    def tool(self, *command, **variables):
        result = run(*command, env=self.environment(**variables))
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_the_ten_line_program_links_through_pkg_config(self):
        source, program = self.folder / "hello.c", self.folder / "hello"
        source.write_text(examples("client.md", "c")[0])
        flags = self.tool("pkg-config", "--cflags", "--libs", "lcdmux",
                          PKG_CONFIG_LIBDIR=str(self.library.parent / "pkgconfig")).split()
        self.tool(cached("CMAKE_C_COMPILER"), "-std=c99", "-Wall", "-Wpedantic", "-Werror", source,
                  "-o", program, *flags, *[f"-fsanitize={SANITIZE}"] * bool(SANITIZE))
        self.tool(program, LD_LIBRARY_PATH=str(self.library.parent))
        self.assertEqual(self.rows()[0], "Hello, {world}")

    def test_the_client_finds_its_own_library(self):
        program = self.prefix / "bin/lcdmux"
        self.assertIn(f"liblcdmux.so.0 => {self.prefix}/", self.tool("ldd", program))
        self.tool(program, "write", "installed")
        self.assertEqual(self.rows()[0], "installed")
        self.assertTrue((self.prefix / "share/bash-completion/completions/lcdmux").is_file())

    def test_library_header_and_manual_have_the_same_names(self):
        symbols = self.tool("nm", "-D", "--defined-only", self.library)
        exported = set(re.findall(r" [^A] (\w+)", symbols))
        for path in ("include/lcdmux.h", "share/man/man3/lcdmux.3"):
            declared = re.findall(r"(lcdmux_\w+)\(", (self.prefix / path).read_text())
            self.assertEqual(set(declared), exported)
