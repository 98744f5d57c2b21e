"""docs/evidence.md has every operation, and names just the projects whose answers are tested.

test_libraries.py checks the libraries that it has in bold."""

import collections
import json

from evidence import claims
from support import CommandTest, outside

PROJECTS = {"dpdk": "DPDK", "itpp": "IT++", "maunder": "Maunder", "oai": "OAI",
            "openlte": "OpenLTE", "py3gpp": "py3gpp", "py5gphy": "5gtoolbox", "sionna": "Sionna",
            "srsran4g": "srsRAN 4G", "srsranproject": "srsRAN Project", "turbofec": "turbofec"}


def outside_answers():
    """For each operation and project, the sources that its files name."""
    sources = collections.defaultdict(lambda: collections.defaultdict(str))
    for folder in "peer-vectors", "chain-vectors":
        for path in outside(folder).glob("*/*.json"):
            document = json.loads(path.read_text())
            sources[document["operation"]][PROJECTS[path.parent.name]] += document["source"]
    return sources


def marked(project, source):
    recorded = "IQ files" in source or "radio recordings" in source
    return project + "\\*" * ("stored data" in source) + "†" * recorded


class Evidence(CommandTest):
    def test_each_operation_stands_once(self):
        self.assertCountEqual([name for name, _ in claims()],
                              [each["name"] for each in self.operations()])

    def test_the_projects_are_those_of_the_outside_answers(self):
        answers = outside_answers()
        for name, named in claims():
            with self.subTest(name):
                self.assertEqual({each for each in named if not each.startswith("**")},
                                 {marked(project, source)
                                  for project, source in answers[name].items()
                                  if f"**{project}**" not in named})
