"""The HTML report, as Chromium reads and prints it."""

import html.parser
import json
import os
import re
import shutil
import xml.etree.ElementTree as tree

import report_samples as samples
from support import CommandTest

FAULTY = ("--plugin", "faulty", "--config", "drops-partial-byte")


class Page(html.parser.HTMLParser):
    """The document that the browser built, as an element tree."""

    def __init__(self, source):
        super().__init__()
        self.builder = tree.TreeBuilder()
        self.feed(source.strip())
        self.root = self.builder.close()

    def handle_starttag(self, tag, attrs):
        self.builder.start(tag, dict(attrs))
        if tag == "meta":
            self.builder.end(tag)

    def handle_endtag(self, tag):
        self.builder.end(tag)

    def handle_data(self, data):
        self.builder.data(data)


def words(element):
    return "".join(element.itertext())


def boxes(figure, kind):
    return [{key: float(box.get(key)) for key in ("x", "y", "width", "height")}
            for box in figure.iterfind(f"rect[@class='{kind}']")]


class HtmlReport(CommandTest):
    def browse(self, action):
        browser = os.environ.get("PHYPROOF_CHROMIUM") or shutil.which("chromium")
        self.assertTrue(browser, "install Chromium, or name it in PHYPROOF_CHROMIUM")
        # As root, Chromium refuses to start with its sandbox.
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        return self.tool(browser, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                         "--disable-background-networking", "--disable-component-update",
                         "--disable-sync", f"--user-data-dir={self.folder / 'profile'}", *sandbox,
                         action, (self.folder / "r.html").as_uri(), timeout=180).stdout

    def page(self, *command, status=1):
        """Opens the command's page, and checks that it stands alone."""
        self.phyproof(*command, "--html", "r.html", "--json", "r.json", status=status)
        self.report = json.loads((self.folder / "r.json").read_text())
        root = Page(self.browse("--dump-dom")).root
        anchors = [element.get("id") for element in root.iterfind(".//*[@id]")]
        self.assertEqual(len(anchors), len(set(anchors)))
        for element in root.iter():
            self.assertNotIn(element.tag, ("script", "link", "img", "iframe", "object"))
            self.assertFalse([name for name in element.attrib if re.match("src|on|style", name)])
            if "href" in element.attrib:
                self.assertIn(element.get("href"), [f"#{anchor}" for anchor in anchors])
        self.assertNotRegex(root.find("head/style").text, r"@import|url\((?!#)")
        self.assertEqual(root.find("body/header/span").text, "FAIL" if status else "PASS")
        return root.find("body/main")

    def saved_page(self, saved):
        return self.page("report", self.write("saved.json", saved))

    def figure(self, page, label):
        return next(svg for svg in page.iter("svg") if label in svg.get("aria-label"))

    def test_a_pass_says_what_was_and_was_not_covered(self):
        page = self.page("verify", "--plugin", "reference", status=0)
        families, rows = ([[words(cell) for cell in row] for row in page.iterfind(path)]
                          for path in ("section/div/table/tbody/tr", ".//details//tbody/tr"))
        self.assertLess(len(families), 20)
        self.assertEqual(rows, [
            ["pass", entry["name"], f"{entry['totals']['passed']:,} passed", entry["basis"],
             entry["clause"]] for entry in self.report["operations"]])
        self.assertIn("not from a published standard", words(page))
        self.assertIn(f"{self.report['advisory_left_out']:,} cases left out", words(page))

    def test_a_matrix_holds_each_implementation_with_its_diagnosis(self):
        only = ("--only", "crc.24a.compute")
        self.phyproof("verify", "--plugin", "reference", *only, "--json", "a.json")
        self.phyproof("verify", *FAULTY, *only, "--json", "b.json", status=1)
        page = self.page("report", "a.json", "b.json")
        good, bad = (page.find(f"section[@id='implementation-{i}']") for i in (1, 2))
        entry, = self.report["reports"][1]["operations"]
        self.assertIn(entry["clause"], words(good))
        self.assertIsNone(good.find(".//mark"))
        failure = entry["failures"][0]
        for fact in entry["diagnosis"][0]["text"], entry["diagnosis"][0]["mend"], failure["repeat"]:
            self.assertIn(fact, words(bad))
        expected, got = failure["expected"]["crc"], failure["got"]["crc"]
        cell = next(cell for cell in bad.iter("td") if words(cell) == got and len(cell))
        self.assertEqual("".join(mark.text for mark in cell),
                         "".join(digit for right, digit in zip(expected, got) if digit != right))
        self.browse(f"--print-to-pdf={self.folder / 'r.pdf'}")
        pages = re.findall(rb"/Type /Page\b", (self.folder / "r.pdf").read_bytes())
        self.assertIn(len(pages), range(1, 5))

    def test_the_chain_is_drawn_with_the_bits_around_its_wrong_step(self):
        page = self.page("verify", *FAULTY, "--only", "lte.uci.encode")
        chain = self.report["operations"][0]["chain"]
        drawn = page.findall(".//dd[@class='chain']//div")
        opened = {"lte.cqi.encode": ["lte.rm32.encode", "lte.cqi.attach", "lte.conv.encode",
                                     "lte.conv.ratematch"]}
        self.assertEqual([box.find("span").text for box in drawn], [
            name for step in chain["steps"]
            for name in (step["name"], *opened.get(step["name"], []))])
        self.assertEqual([box.find("span").text for box in drawn if box.find("b") is not None],
                         ["lte.cqi.attach"])
        failure = chain["failure"]
        self.assertRegex(words(page), "(?s)" + ".*".join([
            "before it", failure["in"]["data"]["hex"][:2], "after it",
            *(failure["difference"]["window"][side] for side in ("expected", "got")), "smallest"]))

    def test_layouts_stand_one_above_the_other_to_one_scale(self):
        figure = self.figure(self.saved_page(samples.failing(
            difference={"text": "shorter", "field": "blocks", "block": 1},
            layout={"expected": [{"count": 1, "bits": 1000, "front_fill": 100, "crc": 24},
                                 {"count": 1, "bits": 3000, "crc": 24}],
                    "got": [{"count": 2, "bits": 1000}]})), "layouts")
        small, large, first, second = boxes(figure, "outline")
        self.assertAlmostEqual(large["width"] / small["width"], 3, places=2)
        self.assertEqual((first["x"], first["width"]), (small["x"], small["width"]))
        self.assertGreater(first["y"], small["y"] + small["height"])
        self.assertAlmostEqual(boxes(figure, "filler")[0]["width"] / small["width"], 0.1, places=2)
        self.assertEqual(boxes(figure, "wrong")[0], second)

    def test_a_real_segmentation_failure_is_drawn(self):
        page = self.page("verify", "--plugin", "faulty", "--config", "fillers-left-out", "--only",
                         "lte.segment.*")
        self.assertRegex(words(self.figure(page, "layouts")), r"(?s)Expected: \d.*Got: \d")

    def test_a_sweep_shows_where_its_failures_lie(self):
        page = self.page("verify", *FAULTY, "--sweep", "--only", "crc.8.compute")
        bands = [band for band in self.report["operations"][0]["by_size"] if band[3]]
        *bars, _key = boxes(self.figure(page, "by size"), "failing")
        self.assertEqual(len(bars), len(bands))
        self.assertEqual(bars, sorted(bars, key=lambda bar: bar["x"]))
        for bar, (_, _, cases, failures) in zip(bars, bands):
            self.assertAlmostEqual(bar["height"], max(40 * failures / cases, 5), delta=0.06)

    def test_the_plot_is_logarithmic_both_ways(self):
        saved = samples.every_member()["audit"]
        saved["curves"][0]["points"] = [[1e-4, 1e-12], [1e-3, 1e-10], [1e-1, 1e-6], [0.5, 0]]
        figure = self.figure(self.saved_page(saved), "undetected")
        path = figure.find("path[@class='curve']").get("d")
        x0, y0, x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", path))
        self.assertTrue(x0 < x1 and y0 > y1)
        self.assertAlmostEqual((x2 - x0) / (x1 - x0), 3, places=1)
        self.assertAlmostEqual((y2 - y0) / (y1 - y0), 3, places=1)

    def test_the_audit_has_its_claims_and_its_plot(self):
        page = self.page("audit")
        for claim in self.report["claims"]:
            self.assertIn(claim["explanation"], words(page))
        for curve in self.report["curves"]:
            self.assertIn(curve["label"], words(self.figure(page, "undetected")))

    def test_hostile_text_stays_text(self):
        for kind, sample in samples.every_member().items():
            with self.subTest(kind):
                harmless = self.saved_page(samples.with_text(sample, "harmless"))
                hostile = self.saved_page(samples.with_text(sample, samples.HOSTILE))
                shapes = [[(item.tag, sorted(item.attrib)) for item in page.iter()
                           if item.tag != "mark"] for page in (hostile, harmless)]
                self.assertEqual(*shapes)
                self.assertIn(samples.HOSTILE.partition("\x00")[0] + r"\x00", words(hostile))
