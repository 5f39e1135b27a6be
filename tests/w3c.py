"""The tests that a W3C manifest lists. Without the shared data there are none, so loop inside a test."""

from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from rdflib import RDF, Graph, Namespace
from rdflib.term import Node

from tests.support import DATA

W3C = DATA / "w3c"
MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")


@dataclass(frozen=True)
class Entry:
    manifest: Graph
    node: Node

    @property
    def name(self):
        return str(self.node).rpartition("#")[2]

    @property
    def kind(self):
        """The local name of the test's class, such as `PositiveSyntaxTest`."""
        return str(self.value(RDF.type)).rpartition("#")[2]

    def value(self, *properties):
        """The node at the end of a chain of properties, or `None`."""
        node = self.node
        for step in properties:
            node = None if node is None else self.manifest.value(node, step)
        return node

    def items(self, *properties):
        """The members of the list at the end of the chain. A single value is a list of one."""
        node = self.value(*properties)
        if node is None or node == RDF.nil:
            return []
        return list(self.manifest.items(node)) or [node]

    def path(self, *properties):
        """The file at the end of the chain, as in `path(MF.action, QT.query)`, or `None`."""
        node = self.value(*properties)
        return Path(url2pathname(urlsplit(node).path)) if str(node).startswith("file:") else None

    def base(self, path):
        """The IRI at which the suite assumes that one of its files is published."""
        ((manifest, folder),) = self.manifest.subject_objects(MF.assumedTestBase)
        return folder + path.as_uri().removeprefix(manifest.rpartition("/")[0] + "/")


def entries(folder):
    """The tests of a folder under `W3C`, such as `rdf/rdf11/rdf-mt`, in the manifest's order."""
    path = (W3C / folder / "manifest.ttl").resolve()
    manifest = Graph().parse(path, publicID=path.as_uri())
    (listed,) = manifest.objects(None, MF.entries)
    return [Entry(manifest, node) for node in manifest.items(listed)]
