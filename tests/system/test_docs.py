"""The pages that describe the code still do."""
import re

from harness import SOURCE, SystemTest, run

PAGES = [SOURCE / "README.md", *SOURCE.glob("docs/*.md")]
PARTS = ("protocol", "backends", "conf", "daemon", "client")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class Docs(SystemTest):
    def test_the_architecture_s_table_is_the_link_graph(self):
        cmake = "".join(path.read_text() for part in PARTS
                        for path in (SOURCE / part).rglob("CMakeLists.txt"))
        built = {name: set() for name in re.findall(r"add_library\(lcdmux_(\w+)", cmake)}
        for name, links in re.findall(r"target_link_libraries\(lcdmux_(\w+)(.*?)\)", cmake, re.S):
            built[name] |= set(re.findall(r"lcdmux_(\w+)", links))
        rows = re.findall(r"^\| `(\w+)` \| `.*/` \|.*\|(.*)\|.*\|$",
                          (SOURCE / "docs/architecture.md").read_text(), re.M)
        self.assertIn("protocol", built)
        self.assertEqual({name: set(re.findall(r"\w+", links)) for name, links in rows}, built)

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page.name, path))
                if anchor:
                    self.assertIn(anchor, anchors(target), page.name)

    def test_the_protocol_page_has_every_command_and_figure(self):
        self.start()
        client = self.connect()
        page = (SOURCE / "docs/protocol.md").read_text()
        for name in (line.split()[0] for line in client.do("help", "stats")):
            self.assertRegex(page, f"`{name}[ `]")

    def test_the_readme_s_netcat_line_shows_the_bell(self):
        self.start()
        line = re.search(r"^printf .*", (SOURCE / "README.md").read_text(), re.M)[0]
        self.assertIn(line, (SOURCE / "dev").read_text())
        run("sh", "-c", line.replace("localhost 13666", "%s %d" % self.daemon.address), check=True)
        self.assertEqual(self.connect().rows()[1], "▒ Door open")
