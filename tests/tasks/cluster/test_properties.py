"""What holds of the clusters of any log."""

import json
import random
from itertools import combinations

import pytest

from logic_lgg import Query, Reasoner, parse_query
from logic_lgg.context import Call
from logic_lgg.model import Description
from logic_lgg.tasks.cluster.choice import choose
from logic_lgg.tasks.cluster.saturations import Saturations
from tests.support import DATA, EXAMPLES, sampled, sweep

PREFIX = "PREFIX : <http://example.org/> "
ONTOLOGY = EXAMPLES / "cluster/ontology.ttl"
RANGES = """@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:creator rdfs:range :Person . :director rdfs:domain :Film ."""
VERBS = [":director", ":author", ":title", "a", "?p", "rdfs:subClassOf"]
CONSTANTS = [":a", ":b", ":c", ":Film", ":Play", '"{x}"', "7"]


@pytest.fixture(scope="module")
def ontology(tmp_path_factory):
    path = tmp_path_factory.mktemp("ontology") / "ranges.ttl"
    path.write_text(RANGES)
    return [ONTOLOGY, path]


def spelled(patterns, chance, head=None):
    """With other variable names, in another order."""
    variables = sorted({term for pattern in patterns for term in pattern if term[0] == "?"})
    names = dict(zip(variables, chance.sample(["?s", "?t", "?u", "?v", "?w"], len(variables)), strict=True))
    body = " . ".join(
        " ".join(names.get(t, t) for t in one) for one in chance.sample(patterns, len(patterns))
    )
    head = chance.sample(variables, chance.randint(0, len(variables))) if head is None else head
    return PREFIX + (f"SELECT {' '.join(map(names.get, head))}" if head else "ASK") + f" {{ {body} }}"


def random_log(chance):
    lines = ["SELECT ?x {", "no query", "DESCRIBE <urn:a>"]
    for _ in range(4):
        ends = ["?x", "?x", "?y", "?z", "$"]
        form = [
            (chance.choice(ends), chance.choice(VERBS), chance.choice(ends))
            for _ in range(chance.randint(1, 3))
        ]
        for _ in range(chance.randint(1, 3)):
            filled = [
                (s.replace("$", chance.choice(CONSTANTS[:5])), p, o.replace("$", chance.choice(CONSTANTS)))
                for s, p, o in form
            ]
            lines += [spelled(filled, chance)] * chance.randint(1, 3)
    for name in chance.sample(CONSTANTS, 2):
        lines.append(
            PREFIX + f"SELECT * {{ ?x a :Film {{ ?x :author {name} }} UNION {{ ?y :director ?x, {name} }} }}"
        )
    return lines


def clustered(reasoner, lines, folder, **options):
    (folder / "log").write_text("\n".join(lines))
    return json.loads(reasoner.cluster(folder / "log", **options).serialize("json"))


def assert_sound(result, entries, reasoner, members=None):
    counts = [cluster["count"] for cluster in result["clusters"]]
    assert (
        result["queries"] == entries == sum(result["skipped"].values()) + result["unclustered"] + sum(counts)
    )
    assert counts == sorted(counts, reverse=True)
    for cluster in result["clusters"]:
        assert cluster["count"] == sum(member["count"] for member in cluster["members"])
        for member in cluster["members"][:members]:
            assert reasoner.entails(parse_query(member["query"]), parse_query(cluster["query"])), member


def without_sources(result):
    for cluster in result["clusters"]:
        cluster["members"] = [(member["count"], member["query"]) for member in cluster["members"]]
    return result


def boolean(query):
    return Query((), parse_query(query).patterns)


@pytest.mark.parametrize(("seed", "top"), sampled([(n, [None, 2, 1][n % 3]) for n in range(40)], every=10))
def test_members_entail_their_view_counts_add_up_and_order_does_not_matter(seed, top, ontology, tmp_path):
    chance, reasoner = random.Random(seed), Reasoner(ontology=ontology if seed % 4 < 3 else None)
    lines = random_log(chance)
    result = clustered(reasoner, lines, tmp_path, top=top)
    assert_sound(result, len(lines), reasoner)
    assert 0 < len(result["clusters"]) <= (top or len(lines))
    chance.shuffle(lines)
    assert without_sources(clustered(reasoner, lines, tmp_path, top=top)) == without_sources(result)


@pytest.mark.parametrize("seed", sampled(range(20), every=10))
def test_a_view_is_the_lgg_of_its_members(seed, ontology, tmp_path):
    reasoner = Reasoner(ontology=ontology)
    for cluster in clustered(reasoner, random_log(random.Random(seed)), tmp_path)["clusters"]:
        members = [parse_query(member["query"]) for member in cluster["members"]]
        lgg, view = (
            (reasoner.lgg(*members).query if members[1:] else members[0]),
            parse_query(cluster["query"]),
        )
        assert reasoner.entails(lgg, view) and reasoner.entails(view, lgg), cluster


def test_planted_templates_come_back_exactly(tmp_path):
    planted = {
        "?x a :Film . ?x :director $1": 40,
        "?x a :Film . $1 :director ?x": 35,
        "?x :starring :always . ?x :starring $1": 30,
        "?x :starring $1 . ?y :starring $2 . ?x :before ?y": 25,
        "$1 :title ?t . $1 :year ?y": 20,
        "?x :knows ?y . ?y :knows ?x . ?x :name $1": 15,
        "?x :knows ?y . ?y :knows ?z . ?x :name $1": 10,
    }
    chance, lines, simple = random.Random(0), [], Reasoner("simple")
    for body, count in planted.items():
        for _ in range(count):
            filled = body.replace("$1", f":{chance.choice('amz')}{chance.randrange(4)}")
            filled = filled.replace("$2", f":{chance.choice('amz')}{chance.randrange(4)}")
            lines.append(spelled([tuple(one.split()) for one in filled.split(" . ")], chance))
    chance.shuffle(lines)
    clusters = clustered(Reasoner(), lines, tmp_path)["clusters"]
    assert [cluster["count"] for cluster in clusters] == list(planted.values())
    for cluster, body in zip(clusters, planted, strict=True):
        found, expected = boolean(cluster["query"]), boolean(PREFIX + f"ASK {{ {body} }}")
        assert simple.entails(found, expected) and simple.entails(expected, found)
        assert len(found.patterns) == len(expected.patterns)
        assert len(cluster["parameters"]) == len({"$1", "$2"} & set(body.split()))


def test_the_choice_is_the_best_of_all():
    chance, reasoner = random.Random(0), Reasoner()
    for _ in range(sweep(40)):
        runs, top = [chance.randint(1, 30) for _ in range(8)], chance.randint(1, 3)
        keeps = [{t: chance.choice([5, 20, 55, 100]) for t in chance.sample(range(8), 3)} for _ in range(8)]

        def worth(candidate, template, keeps=keeps, runs=runs):
            kept = keeps[candidate].get(template, 0)
            return runs[template] * (50 + kept // 2) * (kept >= 10)

        choice = choose(keeps, runs, top, Call(reasoner._knowledge, reasoner._settings))
        best = max(
            sum(max(worth(c, t) for c in some) for t in range(8)) for some in combinations(range(8), top)
        )
        assert choice.is_best and len(choice.groups) <= top
        assert sum(worth(c, t) for c, templates in choice.groups.items() for t in templates) == best


@pytest.mark.parametrize("rules", sampled(["rdfs-core", "rdfs", "owl-rl"]))
def test_saturating_together_and_by_stand_ins_changes_nothing(rules, ontology):
    chance, reasoner = random.Random(0), Reasoner(rules, ontology)
    call = Call(reasoner._knowledge, reasoner._settings)
    texts = [line for _ in range(2) for line in random_log(chance)[3:-2]]
    queries = [call.read(parse_query(text)).triples for text in dict.fromkeys(texts)]
    saturations = Saturations(call)
    saturations.prepare(queries[::2])
    for triples in queries:
        assert set(saturations.of(triples)) == set(call.saturate(Description(triples, ())).triples)


@pytest.mark.shared
@pytest.mark.heavy
@pytest.mark.parametrize(
    ("log", "entries", "top"),
    [
        ("logs/dbpedia-2010.log.gz", 2515, None),
        ("logs/dbpedia-2016.log.gz", 1000, 5),
        ("logs/wikidata-2017.tsv", 9, None),
        ("workloads/qald9.json", 408, 10),
    ],
)
def test_real_logs(log, entries, top):
    result = json.loads(Reasoner().cluster(DATA / log, top=top).serialize("json"))
    assert_sound(result, entries, Reasoner(), members=5)
    assert sum(cluster["count"] for cluster in result["clusters"]) > entries / 10
