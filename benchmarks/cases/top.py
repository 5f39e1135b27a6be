"""`lgg --top 25` on inputs whose whole lgg is too long to read."""

from benchmarks import DATA, Case, Generated, Ratio, logic_lgg
from benchmarks.cases.lgg import BANDS, BUILDINGS, DEPARTMENTS, ONTOLOGY, WITH_BRICK, ten_times


def thinned_soda(start):
    """Without every hundredth triple."""

    def write(stream):
        import pyoxigraph

        quads = pyoxigraph.parse(path=BUILDINGS[1], format=pyoxigraph.RdfFormat.TURTLE)
        kept = (quad for number, quad in enumerate(quads) if number % 100 != start)
        pyoxigraph.serialize(kept, stream, pyoxigraph.RdfFormat.N_TRIPLES)

    return Generated(f"soda-99-{start}.nt", write)


def top(name, title, *arguments, shows, **targets):
    def check(run):
        assert 0 < run.stats["triples"] <= 25, run.stats
        assert all(words in run.stdout for words in shows), run.stdout

    command = logic_lgg("lgg", *arguments, "--top", 25, "--format", "text")
    targets = targets or {"seconds": 3, "megabytes": 500}
    return Case(f"top-{name}", command, f"`--top 25`: {title}", check=check, **targets)


OF_BRICK = "an AHU", "Feeds: a VAV", "HVAC Zone", "Air Temperature Sensor"
OF_LUBM = "GraduateStudent", "takesCourse", "advisor"

CASES = [
    top("brick", "Brick Rice and Soda, with the ontology", *BUILDINGS, *WITH_BRICK, shows=OF_BRICK),
    top(
        "bands",
        "two bands with the DBpedia ontology",
        *BANDS,
        "--ontology",
        ONTOLOGY,
        shows=["genre: Power pop"],
    ),
    top("departments", "LUBM departments 12 and 14", *DEPARTMENTS, shows=OF_LUBM),
    top(
        "ontologies",
        "schema.org and the DBpedia ontology",
        DATA / "schemaorg/schemaorg.jsonld",
        ONTOLOGY,
        shows=["subPropertyOf", "subClassOf"],
    ),
    top(
        "soda", "two copies of Soda, each 1% short", *map(thinned_soda, (7, 14)), *WITH_BRICK, shows=OF_BRICK
    ),
    top(
        "brick-10x",
        "ten copies of each building",
        *map(ten_times, BUILDINGS),
        *WITH_BRICK,
        shows=OF_BRICK,
        ratio=Ratio("top-brick", 12),
    ),
]
