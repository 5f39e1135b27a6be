"""All that is written is read back: by us with no hint of its format, and by Oxigraph."""

import pyoxigraph
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pyoxigraph import RdfFormat

from tests.formats.reading.support import canonical, shape
from tests.formats.writing.samples import iris, literals, parsed_by_oxigraph, prefixes, result_of, unknowns
from tests.support import sweep

SEEDED = settings(max_examples=sweep(200), derandomize=True, deadline=None, database=None)
FORMATS = {
    "turtle": RdfFormat.TURTLE,
    "ntriples": RdfFormat.N_TRIPLES,
    "rdfxml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
}
DBR = "http://dbpedia.org/resource/"

names = iris | st.text("ab1._-:", max_size=6).map(f"<{DBR}{{}}>".format)
verbs = st.sampled_from(
    ["<http://e/p>", f"<{DBR}a.b.c>", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"]
)
subjects = st.just("<http://e/a>") | names | unknowns
graphs = st.lists(st.tuples(subjects, verbs, unknowns | names | literals), min_size=1, max_size=4)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("written") / "result"


def as_text(triples):
    return [[f"_:{term}" if term[0] == "?" else term for term in triple] for triple in triples]


@SEEDED
@given(graphs, prefixes)
@example([("<http://e/a>", "<http://e/p>", "?0x"), ("<http://e/a>", "<http://e/p>", "?1y")], {})
def test_graphs(file, triples, prefixes):
    result, expected = result_of(triples, prefixes=prefixes), canonical(map(tuple, as_text(triples)))
    for name, syntax in FORMATS.items():
        text = result.serialize(name)
        file.write_bytes(text.encode())
        assert shape(file) == expected, text
        assert canonical(parsed_by_oxigraph(text, syntax)) == expected, text


@SEEDED
@given(graphs, prefixes)
@example([("?0x", "<http://e/p>", f"<{DBR}U.S._Route_59>")], {})
def test_queries(file, triples, prefixes):
    result = result_of(triples, head=[], prefixes=prefixes)
    for name in ("rule", "sparql"):
        text = result.serialize(name)
        file.write_bytes(text.encode())
        assert shape(file) == canonical(map(tuple, as_text(triples))), text
    store = pyoxigraph.Store()
    store.load(result_of(triples).serialize("ntriples"), RdfFormat.N_TRIPLES)
    assert store.query(text), text
