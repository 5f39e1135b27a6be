"""Results made by hand, and awkward terms to put in them."""

import pyoxigraph
from hypothesis import strategies as st

from logic_lgg.model import Description, Terms
from logic_lgg.model.spelling import RDF, XSD, literal_text
from logic_lgg.results import Result

EX = "http://example.org/"
TYPE = f"<{RDF}type>"
MARKUP = '</script><script>document.title="x"</script><b>&amp; \\N \\l "]; a -> b \x1b[31m\x9b\u202e \\'

_local_names = st.sampled_from(
    [
        "",
        "a",
        "b",
        "1",
        "a.",
        "a.b",
        "-a",
        "a-",
        "a:b",
        "a/b",
        "a(b)",
        "a,b",
        "%41",
        "é",
        "a·",
        "\xd7",
        "日本",
    ]
)
_namespaces = st.sampled_from([EX, EX + "a", XSD, RDF, "http://dbpedia.org/resource/", "ex:", "geo:"])
iris = st.builds("<{}{}>".format, _namespaces, _local_names) | st.just(TYPE)
_pieces = [*"\"'\\\n\r\t <&é😀\x85\u2028\u202e", "u0022", "U00000022", "abcd", "]]>", "^^<"]
_texts = st.lists(st.sampled_from(_pieces), max_size=4).map("".join)
_numbers = st.sampled_from(["01", "1", "-1", "+1", "-0", "1.50", "1.", "0.0000001", "1.0E0", "true", "TRUE"])
_datatypes = st.sampled_from([XSD + name for name in ("integer", "decimal", "double", "boolean", "token")])
literals = (
    st.builds(literal_text, _texts, language=st.sampled_from([None, "en", "de-ch"]))
    | st.builds(literal_text, _numbers, datatype=_datatypes)
    | st.builds(literal_text, _texts, datatype=st.just(EX + "a(b)"))
)
# After the first digit comes the label, so that several unknowns can share one.
unknowns = st.builds(
    "?{}{}".format, st.integers(0, 2), st.sampled_from(["", "x", "b1", "v1", "1", "a b", "é"])
)
prefixes = st.dictionaries(st.sampled_from(["", "ex", "xsd", "rdf", "xml", "a.", "_", "ns1"]), _namespaces)


def coded(triples, terms, unknowns):
    """Triples from texts. `?1x` is an unknown with the label x; a bare word is in the example namespace."""

    def code(text):
        if text[0] == "?":
            if text not in unknowns:
                unknowns[text] = terms.unknown(text[1:].removeprefix(text[1] * text[1].isdigit()))
            return unknowns[text]
        return terms.constant(TYPE if text == "a" else text if text[0] in '<"' else f"<{EX}{text}>")

    return [tuple(map(code, each.split() if isinstance(each, str) else each)) for each in triples]


def result_of(triples, head=None, prefixes=(("ex", EX),), **options):
    terms, unknowns = Terms(), {}
    body = list(dict.fromkeys(coded(triples, terms, unknowns)))
    head = None if head is None else coded([head], terms, unknowns)[0]
    return Result(Description(body, head, "sample", dict(prefixes)), terms, status="status", **options)


def lgg_of_papers(title='"T"', name="one.rq", filler=0):
    """Two queries and their generalization, with `filler` more patterns in each."""
    terms, unknowns = Terms(), {}

    def query(name, root, *patterns):
        body = coded([*patterns, *(f"{root} f{n} o{n}" for n in range(filler))], terms, unknowns)
        return Description(body, (unknowns[root],), name, {"ex": EX})

    one = query(name, "?a", "?a a Paper", "?a author Ada", ("?a", "title", title))
    two = query("two.rq", "?b", "?b editor ?who", "?b year Y", "?b a Paper")
    lgg = query("lgg", "?x", "?x a Paper", "?x ?1 ?2")
    rows = coded(["?x ?a ?b", "?1 author editor", "?2 Ada ?who"], terms, unknowns)
    origins = {row[0]: row[1:] for row in rows}
    derived = [set(), {two.triples[2]}]
    return Result(lgg, terms, status="status", inputs=[one, two], origins=origins, input_derived=derived)


def parsed_by_oxigraph(text, format):
    return {tuple(map(str, quad.triple)) for quad in pyoxigraph.parse(text, format)}


def shops(folder):
    """Two files with a long lgg and a long difference."""
    paths = [folder / "north.ttl", folder / "south.ttl"]
    for path, own in zip(paths, ("Mill", "Dairy"), strict=True):
        shared = (f":item{n} a :Item ; :soldBy :shop{n % 3} ." for n in range(60))
        only = (f":{own}{n} a :{own} ; :supplies :shop{n % 3} ." for n in range(30))
        path.write_text("\n".join([f"@prefix : <{EX}> .", *shared, *only]))
    return paths
