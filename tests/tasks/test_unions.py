"""Each command on queries with UNION, VALUES and |."""

import json
import random

import pytest
from pyoxigraph import RdfFormat, Store
from rdflib import Graph

from logic_lgg import InputError, NoLggError, Reasoner, parse_query
from logic_lgg.formats.reading.queries import NoAnswers

PREFIX = "PREFIX : <a:>\n"
SCHEMA = ":Cat rdfs:subClassOf :Pet . :Dog rdfs:subClassOf :Pet ."


def query(text, **options):
    return parse_query(PREFIX + text, **options)


def graph(text):
    return Graph().parse(
        data=f"{PREFIX}PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> {text}", format="turtle"
    )


def body(result):
    return " ".join(result.serialize().partition("{")[2].split()[:-1])


@pytest.fixture(scope="module")
def simple():
    return Reasoner("simple")


@pytest.fixture(scope="module")
def pets():
    return Reasoner(ontology=graph(SCHEMA))


def random_group(rng, depth):
    def node():
        return rng.choice(["?x", "?y", "?z", "?x", "?y", ":a", ":b"])

    def cell():
        return rng.choice([":a", ":b", ":c", ":p", "1", "UNDEF"])

    def part():
        kind = rng.randrange(5 + 2 * depth)
        if kind < 4:
            verb = rng.choice([":p", ":q", ":p|:q", ":p|^:q", "(:p|:q)/:p", "^(:p/:q|:q)", "?z"])
            return f"{node()} {verb} {node()} ."
        if kind == 4:
            names = rng.sample(["?x", "?y", "?z"], rng.randint(1, 2))
            rows = " ".join(f"({' '.join(cell() for _ in names)})" for _ in range(rng.randint(1, 3)))
            return f"VALUES ({' '.join(names)}) {{ {rows} }}"
        return f"{random_group(rng, depth - 1)} UNION {random_group(rng, depth - 1)}"

    return "{ " + " ".join(part() for _ in range(rng.randint(1, 2))) + " }"


def random_query(rng, heads=("?x", "?x ?y", "?y ?x (?x AS ?w)")):
    """With all its answer variables in it."""
    while True:
        head, group = rng.choice(heads), random_group(rng, 1)
        if all(name in group for name in ("?x", "?y") if name in head):
            return f"{PREFIX}SELECT {head} {group}"


def random_data(rng):
    subjects = [":a", ":b", ":c"]
    triples = (f"{rng.choice(subjects)} :{rng.choice('pq')} {rng.choice([*subjects, 1])} ." for _ in range(7))
    text = PREFIX + " ".join(triples)
    store = Store()
    store.load(text, RdfFormat.TURTLE)
    return text, store


def by_oxigraph(store, text):
    return {tuple(None if term is None else term.value for term in row) for row in store.query(str(text))}


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("engine", "cases"),
    [
        ("clingo", 60),
        pytest.param("clingo", 600, marks=pytest.mark.heavy),
        pytest.param("duckdb", 20, marks=pytest.mark.heavy),
    ],
)
def test_answers_are_those_of_oxigraph(tmp_path, engine, cases):
    rng, reasoner, rows = random.Random(cases), Reasoner("simple", engine=engine), 0
    for _ in range(cases):
        text, (data, store) = random_query(rng), random_data(rng)
        files = tmp_path / "q.rq", tmp_path / "data.ttl"
        files[0].write_text(text)
        files[1].write_text(data)
        found = [
            tuple(None if term is None else str(term) for term in row) for row in reasoner.answer(*files)
        ]
        assert sorted(found, key=repr) == sorted(by_oxigraph(store, text), key=repr), (text, data)
        rows += len(found)
    assert rows > cases


@pytest.mark.heavy
@pytest.mark.parametrize("cases", [25, pytest.param(250, marks=pytest.mark.heavy)])
def test_pruning_containment_and_lggs_agree_with_oxigraph(simple, cases):
    rng, generalized = random.Random(cases), 0
    for _ in range(cases):
        texts = [random_query(rng, ["?x"]) for _ in range(2)]
        try:
            a, b = map(parse_query, texts)
        except NoAnswers:
            continue
        pruned, contained = simple.prune(a).query, simple.entails(a, b)
        assert simple.entails(a, pruned), texts
        assert simple.entails(pruned, a), texts
        try:
            lgg, whole = (simple.lgg(a, b, prune=level).query for level in ("full", "core"))
        except NoLggError:
            lgg = None
        else:
            generalized += 1
            assert len(lgg.branches) == 1
            assert all(simple.entails(*pair) for pair in [(a, lgg), (b, lgg), (lgg, whole), (whole, lgg)]), (
                texts
            )
        for _ in range(3):
            store = random_data(rng)[1]
            first, second = (by_oxigraph(store, text) for text in texts)
            assert by_oxigraph(store, pruned) == first, texts
            assert not contained or first <= second or (None,) in second, texts
            assert lgg is None or first | second <= by_oxigraph(store, lgg), texts
    assert generalized > cases / 10


@pytest.mark.parametrize("engine", ["clingo", "duckdb"])
def test_a_blank_node_that_two_branches_find_is_one_answer(engine):
    union = query("SELECT ?x { ?x :p|:q ?y }")
    assert Reasoner("simple", engine=engine).answer(union, graph("[] :p 1 ; :q 2 ."), count=True) == 1


def test_unbound_cells_are_written_as_sparql_has_them(simple):
    table = simple.answer(query("SELECT ?x ?y { { ?x :p 1 } UNION { ?y :p 1 } }"), graph(":a :p 1 ."))
    assert table.serialize("tsv") == "?x\t?y\n\t<a:a>\n<a:a>\t\n"
    assert table.serialize("csv") == "x,y\r\n,a:a\r\na:a,\r\n"
    assert list(map(list, json.loads(table.serialize("json"))["results"]["bindings"])) == [["y"], ["x"]]


def test_the_lgg_of_one_union_is_that_of_its_branches(pets):
    result = pets.lgg(query("SELECT ?x { VALUES ?t { :Cat :Dog } ?x a ?t }"))
    assert pets.entails(result.query, query("SELECT ?x { ?x a :Pet }"))
    assert "<query 1> (branch 2)" in result.explanation().serialize("text")
    with pytest.raises(InputError, match="at least two inputs"):
        pets.lgg(query("SELECT ?x { ?x a :Cat }"))


@pytest.mark.parametrize("options", [{}, {"prune": "none"}, {"top": 3}], ids=str)
def test_an_lgg_keeps_a_constant_that_all_branches_answer(simple, options):
    fixed = "SELECT ?x ?kind { ?x :p ?kind VALUES ?kind { %s } }"
    same = simple.lgg(query(fixed % ":a"), query(fixed % ":a"), **options)
    assert body(same) == "VALUES ?kind { :a } ?x :p ?kind ."
    mixed = simple.lgg(query(fixed % ":a"), query(fixed % ":a :b"), **options)
    assert body(mixed) == "?x :p ?kind ."


def test_an_unbound_answer_has_no_lgg_unless_it_is_relaxed_away(simple):
    union = query("SELECT * { { ?x :p ?y } UNION { ?x :q :a } }")
    with pytest.raises(NoLggError, match=r"\?y is unbound in <query 1> \(branch 2\).*--relax"):
        simple.lgg(union)
    assert list(map(str, Reasoner("simple", relax=True).lgg(union).query.variables)) == ["x"]


def test_prune_drops_the_branches_that_others_contain(pets):
    union = query("SELECT ?x { { ?x a :Cat } UNION { ?x a :Pet } UNION { ?x a :Pet ; :p ?y } }")
    assert body(pets.prune(union)) == "?x a :Pet ."
    assert body(pets.prune(union, prune="core")) == "{ ?x a :Cat } UNION { ?x a :Pet }"
    assert len(pets.prune(union, prune="none").query.branches) == 3


def test_values_of_answer_variables_are_written_as_one_table(simple):
    table = "VALUES (?x ?p) { (:a :p) (:b :q) } ?x ?p ?y ."
    assert body(simple.prune(query(f"SELECT ?x ?p {{ {table} ?x ?p ?z }}"))).replace("?z", "?y") == table


def test_containment_names_the_branch_that_fails(pets):
    union, pet = query("SELECT ?x { VALUES ?t { :Cat :Fish } ?x a ?t }"), query("SELECT ?x { ?x a :Pet }")
    outcome = pets.entails(union, pet)
    assert (bool(outcome), outcome.exit_status) == (False, 1)
    assert "branch 2 of <query 1> is not contained:\n  ?x a :Fish ." in outcome.serialize()
    assert json.loads(outcome.serialize("json"))["branches"][0]["specific"] == 2
    assert pets.entails(graph(":tom a :Fish ."), union)
    assert not pets.entails(graph(":tom a :Dog ."), union)


def test_an_unbound_column_of_the_general_side_accepts_any_value(simple, caplog):
    caplog.set_level("INFO", "logic_lgg")
    bound = query("SELECT ?x ?y { ?x :p 1 ; :q ?y }")
    partly = query("SELECT ?x ?y { { ?x :p 1 } UNION { ?x :p 1 ; :q ?y ; :r 1 } }")
    assert simple.entails(bound, partly)
    assert "leaves ?y unbound" in caplog.text
    assert "?y (unbound)" in simple.entails(partly, bound).serialize()
    assert len(simple.prune(partly).query.branches) == 2


def test_saturate_takes_each_branch(pets):
    result = pets.saturate(query("SELECT ?x { { ?x a :Cat } UNION { ?x a :Dog } }"))
    assert body(result) == "?x a :Pet . { ?x a :Cat } UNION { ?x a :Dog }"


def test_the_other_commands_refuse_a_union(pets):
    union, plain = query("SELECT ?x { ?x :p|:q ?y }"), query("SELECT ?x { ?x :p ?y }")
    for run in (
        lambda: pets.size(plain, union),
        lambda: pets.precision(plain, union, data=graph(":a :p :b .")),
    ):
        with pytest.raises(InputError, match="<query 2>: this query is a union of 2 branches"):
            run()


def test_relax_drops_values_for_every_command(tmp_path):
    path = tmp_path / "q.rq"
    path.write_text(PREFIX + "SELECT ?x ?v { ?x :p ?y VALUES (?y ?v) { (:a 1) (:b 2) } }")
    reasoner = Reasoner("simple", relax=True)
    assert reasoner.size(path, path) == 1
    assert (
        reasoner.prune(path).query
        == parse_query(path.read_text(), relax=True)
        == query("SELECT ?x { ?x :p ?y }")
    )


def test_the_prefix_option_serves_every_query(tmp_path):
    path = tmp_path / "q.rq"
    path.write_text("SELECT ?x { ?x ex:p ?y }")
    for prefix in ({"ex": "a:"}, "ex=a:", ["ex=a:"]):
        assert Reasoner("simple", prefix=prefix).answer(path, graph(":a :p :b ."), count=True) == 1


def test_messages_about_many_queries_are_short_and_number_them(simple, caplog):
    queries = [query("SELECT ?x ?y { ?x :p ?y }"), *[query("SELECT ?y ?x { ?y :p ?x }")] * 298]
    with pytest.raises(NoLggError) as caught:
        simple.lgg(*queries, query("SELECT ?x ?y { :a ?x ?y }"))
    assert "?x is a property in <query 300>" in str(caught.value)
    assert len(str(caught.value)) + len(caplog.text) < 1000


def test_a_message_about_many_merged_graphs_is_short(simple):
    with pytest.raises(InputError, match=r"is not in <graph 1>, .*<graph 8> and 42 more"):
        simple.common(*[graph(":a :p :b .")] * 50, resources=["a:a", "a:missing"])


def test_rdflib_runs_the_query_of_a_result(pets):
    result = pets.lgg(query("SELECT ?x { ?x :p 1 ; :q 1 }"), query("SELECT ?x { ?x :p 1 }"))
    assert [str(row.x) for row in graph(":a :p 1 . :b :p 2 .").query(result.query)] == ["a:a"]
