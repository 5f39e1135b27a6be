"""`cluster` as a user meets it."""

import csv
import gzip
import io
import json
import pickle
import shutil

import pyoxigraph
import pytest

from logic_lgg import InputError, Query, Reasoner, parse_query
from logic_lgg.tasks.cluster import wording
from tests.support import EXAMPLES, ROOT, run

LOG, ONTOLOGY, GRAPH = (EXAMPLES / "cluster" / name for name in ("access.log", "ontology.ttl", "data.ttl"))
PREFIX = "PREFIX : <http://example.org/> "


def cluster(folder, *queries, reasoner=None, **options):
    (folder / "log").write_text("".join(f"{PREFIX}{query}\n" for query in queries))
    return (reasoner or Reasoner()).cluster(folder / "log", **options)


def body(one):
    return " ".join(one.query.partition("\n\n")[2].split())


def test_films_and_plays_meet_in_works_and_the_view_runs_on_a_plain_store():
    result = Reasoner(ontology=ONTOLOGY).cluster(LOG, top=2, data=GRAPH, rewrite=True)
    works = result.clusters[0]
    assert body(works) == "SELECT DISTINCT ?creator ?work WHERE { ?work a :Work ; :creator ?creator . }"
    assert (works.count, works.templates, works.rows, result.stats["best"]) == (7, 2, 4, True)
    store = pyoxigraph.Store()
    store.load(path=GRAPH)
    assert len(list(store.query(works.rewritten))) == 4
    assert [len(list(store.query(member.query))) for member in works.members] == [2, 1, 0, 1, 0]


def test_arities_may_differ_and_a_shared_constant_stays(tmp_path):
    heads = ["ASK", "SELECT ?x", "SELECT ?n ?x"]
    (one,) = cluster(
        tmp_path, *(f"{h} {{ ?x a :C ; :name ?n ; :q ?y ; :age {n} }}" for n, h in enumerate(heads))
    )
    assert body(one) == "SELECT DISTINCT ?age ?x ?n WHERE { ?x a :C ; :age ?age ; :name ?n ; :q ?y . }"
    assert [member.source for member in one.members] == [f"{tmp_path / 'log'}:{line}" for line in (1, 2, 3)]


def test_a_union_is_counted_once_by_what_its_branches_share(tmp_path):
    result = cluster(
        tmp_path, "SELECT ?y { ?x :r 1 ; :p|:q ?y }", "SELECT ?z { ?x :r 2 {?x :q ?z} UNION {?x :p ?z} }"
    )
    (one,) = result
    assert one.count == result.queries == 2
    assert ":p or :q" in result.serialize()


def test_a_cluster_that_says_nothing_is_never_chosen(tmp_path):
    queries = ["SELECT * { ?s ?p ?o }"] * 9 + ["SELECT ?x { ?x :p ?y }"] * 2 + ["SELECT ?x { ?x :q ?y }"]
    result = cluster(tmp_path, *queries, top=1)
    assert [body(one) for one in result] == ["SELECT DISTINCT ?x WHERE { ?x :p ?y . }"]
    assert result.unclustered == 10


def test_the_choice_can_be_edited(tmp_path):
    program = (ROOT / "rules/cluster.lp").read_text()
    (tmp_path / "cluster.lp").write_text(program.replace("K >= 10", "K >= 100"))
    result = Reasoner(ontology=ONTOLOGY, rules_dir=tmp_path).cluster(LOG, top=2)
    assert [(one.count, one.templates) for one in result] == [(4, 1), (3, 1)]
    (tmp_path / "cluster.lp").write_text(program + ":- at_most(_).")
    with pytest.raises(InputError, match="must have a model"):
        Reasoner(rules_dir=tmp_path).cluster(LOG, top=2)


def test_with_no_time_the_views_are_still_right():
    result = Reasoner(timeout=0).cluster(LOG, top=2)
    assert [one.count for one in result] == [4, 3] and not result.stats["minimal"]


def test_no_output_has_a_client_address(tmp_path, caplog):
    lines = LOG.read_text().splitlines()
    # Cut anywhere and run into the next line, as a full disk leaves them.
    damaged = [line[:cut] + lines[0] for line in lines[:2] for cut in range(0, len(line), 7)]
    (tmp_path / "log").write_text("\n".join(lines + damaged))
    result = Reasoner().cluster(tmp_path / "log")
    assert result.queries == len(lines + damaged)
    assert "192.0.2." not in caplog.text + "".join(map(result.serialize, result.formats))


def test_text_from_a_log_does_nothing(tmp_path):
    result = cluster(tmp_path, *(f'ASK {{ ?x :p "</pre><script>{n}\x1b[31m" }}' for n in (1, 2)))
    page = result.serialize("html")
    assert "<script" not in page and page.count("<svg") == page.count('class="bar"') == 1
    assert "\x1b" not in "".join(map(result.serialize, ("text", "json", "csv", "sparql")))


def test_csv():
    rows = list(csv.DictReader(io.StringIO(Reasoner().cluster(LOG, data=GRAPH).serialize("csv"))))
    assert [(row["rank"], row["count"], row["rows"]) for row in rows] == [
        ("1", "4", "3"),
        ("2", "3", "1"),
        ("3", "3", "5"),
    ]


def test_a_folder_of_views_reads_back(tmp_path):
    done = run("cluster", "-", "-o", "views/", input=LOG.read_text(), cwd=tmp_path)
    assert done.returncode == 0 and done.stderr == "12 entries: 10 in 3 clusters, 2 skipped\n"
    assert sorted(path.name for path in (tmp_path / "views").iterdir()) == [
        f"cluster-{n}.rq" for n in (1, 2, 3)
    ]
    shutil.make_archive(tmp_path / "views/packed", "zip", EXAMPLES / "cluster")
    (tmp_path / "views/packed.zip").rename(tmp_path / "views/packed.rq")
    (tmp_path / "more.gz").write_bytes(gzip.compress(LOG.read_bytes()))
    again = json.loads(Reasoner().cluster(tmp_path / "views", tmp_path / "more.gz").serialize("json"))
    assert (again["queries"], again["skipped"]["unreadable file"], len(again["clusters"])) == (16, 1, 6)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.log"], "no such file"),
        ([LOG, "--top", 0], "--top is a whole number"),
        ([LOG, "-o", "views/", "--format", "json"], "only as sparql"),
    ],
)
def test_refusals(arguments, cause, tmp_path):
    done = run("cluster", *arguments, cwd=tmp_path)
    assert done.returncode == 2 and cause in done.stderr and not list(tmp_path.iterdir())


def test_what_a_reader_is_warned_of(tmp_path, monkeypatch):
    result = cluster(
        tmp_path, "SELECT * { ?x a :Work . ?y :p ?z }", reasoner=Reasoner(ontology=ONTOLOGY), rewrite=True
    )
    assert ":Play" in result.serialize() and "no variable joins its 2 parts" in result.serialize()
    monkeypatch.setattr(wording, "_LONGEST_REWRITING", 10)
    assert ":Play" not in result.serialize() and "too long to show" in result.serialize()
    assert ":Play" in result.serialize("sparql")


def test_several_alternatives_in_one_query_do_not_multiply_its_view(tmp_path):
    logged = "SELECT ?y ?z { :a :p|:q :a . :a :p/:q ?y . ?z :p|:q ?y }"
    (one,) = cluster(tmp_path, logged).clusters
    view = parse_query(one.query)
    assert 3 <= len(view.patterns) <= 4
    assert Reasoner().entails(parse_query(PREFIX + logged.replace("?y ?z", "?y")), only(view, "y"))


@pytest.mark.parametrize("options", [{}, {"top": 1, "data": GRAPH, "rewrite": True}])
def test_a_clustering_can_be_pickled(options):
    result = Reasoner(ontology=ONTOLOGY).cluster(LOG, **options)
    fresh = pickle.dumps(result)
    texts = {format: result.serialize(format) for format in ("text", "json", "csv", "sparql")}
    for copy in map(pickle.loads, (fresh, pickle.dumps(result))):
        assert {format: copy.serialize(format) for format in texts} == texts


def only(query, variable):
    return Query([one for one in query.variables if str(one) == variable], query.patterns)
