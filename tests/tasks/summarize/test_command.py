"""The command, a user's own equivalences, and what is refused."""

import json
import os
import shutil

import pytest

from logic_lgg import InputError, Reasoner, RuleError
from tests.engines.support import chain
from tests.support import ROOT, run
from tests.tasks.summarize.support import SAMPLES, classes, ntriples, output, parsed

LIBRARY = SAMPLES / "library.ttl"
RULES = ROOT / "rules" / "summaries"


@pytest.mark.heavy
def test_the_command_writes_the_same_files_under_any_hash_seed(tmp_path):
    written = []
    for seed in "12":
        files = ("-o", "s.nt", "--mapping", "m.csv", "--stats", "s.json")
        env = os.environ | {"PYTHONHASHSEED": seed}
        done = run("summarize", LIBRARY, "--kind", "typed-fb", "--counts", *files, cwd=tmp_path, env=env)
        assert (done.returncode, done.stdout) == (0, "")
        written.append([(tmp_path / name).read_text() for name in ("s.nt", "m.csv")])
    assert written[0] == written[1]
    assert written[0][1].startswith("node,summary\nBeowulf,urn:logic-lgg:node:")
    assert done.stderr == "input 11 triples, typed-fb summary 7; 9 data nodes became 5\n"
    assert json.loads((tmp_path / "s.json").read_text()).items() >= {"triples": 7, "nodes": 5}.items()


def test_pictures_show_counts_unasked():
    drawn = run("summarize", LIBRARY, "--format", "gv").stdout
    assert drawn == Reasoner().summarize(LIBRARY, counts=True).serialize("dot")
    assert "3 nodes" in Reasoner().summarize(LIBRARY).serialize("dot") != drawn


def test_a_timeout_gives_status_3_and_no_file(write, tmp_path):
    data = write("g.nt", chain(50))
    done = run(
        "summarize", data, "--kind", "fb", "--timeout", 0, "-o", "s.nt", "--mapping", "m", cwd=tmp_path
    )
    assert (done.returncode, list(tmp_path.iterdir())) == (3, [data])


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("-", "needs a file"),
        ("no/folder/m.tsv", "no/folder"),
        ("./s.nt", "-o and --mapping name the same file"),
    ],
)
def test_the_place_of_the_mapping_is_checked_first(place, message, tmp_path):
    done = run("summarize", "missing.ttl", "-o", "s.nt", "--mapping", place, cwd=tmp_path)
    assert done.returncode == 2
    assert message in done.stderr


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (
            [LIBRARY],
            {"kind": "typed_weak"},
            "unknown kind of summary 'typed_weak'; did you mean 'typed-weak'",
        ),
        ([LIBRARY], {"kind": "xyz"}, "use a file, or one of bw, fb, fw, strong"),
        ([LIBRARY], {"kind": "missing.lp"}, "missing.lp: "),
        ([LIBRARY], {"depth": 2}, "--depth bounds a bisimulation, such as fw, but 'weak' is none"),
        ([LIBRARY], {"kind": "fw", "depth": -1}, "0 or more, not -1"),
        ([SAMPLES / "priced.rq"], {}, "this is a query"),
        ([], {}, "at least one graph"),
    ],
)
def test_bad_arguments(data, options, message):
    with pytest.raises(InputError, match=message):
        Reasoner().summarize(*data, **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("same(A, B) :- data_triple(A, _, B).", "own.lp: an equivalence must define key/2, link/2 or step/3"),
        ("key(N, P) :- data_tripel(N, P, _).", "own.lp:1.*data_triple"),
        ("key(N, 1) :- data_node(N).\nlink(A, P, B) :- triple(A, P, B).", "own.lp:2: link takes 2 arguments"),
        ("key(N, 1) :- data_node(N).\ndata_node(P) :- triple(_, P, _).", "own.lp:2: data_node/1 is given"),
        ("key(N, 1) :- data_node(N).\nkey(N, f(K)) :- key(N, K).", "own.lp:2: .*for ever"),
        ("{ key(N, 1) } :- data_node(N).", "own.lp: the program has more than one model"),
    ],
)
def test_bad_equivalences(text, message, write):
    with pytest.raises(RuleError, match=message):
        Reasoner().summarize(LIBRARY, kind=write("own.lp", text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("key(N, K) :- data_node(N), K = #count { O : data_triple(N, _, O) }.", {"x", "y u", "z v"}),
        ('key(N, N) :- data_node(N).\nlink(A, B) :- triple(A, "<urn:x:same>", B).', {"x", "y z", "u", "v"}),
        ('link(A, B) :- triple(A, "<urn:x:same>", B).\n#show link/2.', {"y z", "u v x"}),
        ("key(N, any) :- triple(N, _, _).\nkey(N, any) :- triple(_, _, N).", {"u v x y z"}),
        ('#include "fw".\nkey(N, seen) :- data_triple(_, "<urn:x:same>", N).', {"x", "y", "z", "u", "v"}),
    ],
    ids=["a count", "links", "unlinked nodes", "classes stay", "an extended kind"],
)
def test_own_equivalences(text, expected, write):
    data = write("g.nt", ntriples(parsed("x p y. x p u. y same z. u p v. x a C. v a D")))
    found = classes(Reasoner().summarize(data, kind=write("own.lp", text.replace('"fw"', '"summaries/fw"'))))
    assert found == {" ".join(sorted(names.split())) for names in expected}


def test_a_rule_that_joins_all_cliques_is_named(caplog):
    apart = Reasoner("owl-rl", without="eq-ref").summarize(LIBRARY)
    assert apart.stats["nodes"] > 1 and not caplog.text
    assert Reasoner("owl-rl").summarize(LIBRARY).stats["nodes"] == 1
    assert "add --without eq-ref" in caplog.text


@pytest.mark.heavy
def test_the_command_writes_to_a_table(postgres):
    done = run("summarize", LIBRARY, "--database", postgres["database"], "-o", "table:library_summary")
    assert done.returncode == 0, done.stderr
    assert len(Reasoner("simple", **postgres).saturate("table:library_summary")) == 7


def test_a_copy_of_a_shipped_kind_gives_the_same_summary(tmp_path):
    copy = shutil.copy(RULES / "strong.lp", tmp_path)
    assert output(Reasoner().summarize(LIBRARY, kind=copy)) == output(
        Reasoner().summarize(LIBRARY, kind="strong")
    )


@pytest.mark.parametrize("engine_name", ["clingo", "duckdb"])
@pytest.mark.parametrize(
    ("name", "rule", "merged"),
    [
        ("weak.lp", "link(N, literal) :- is_literal(N).", '"Beowulf" "Emma" "Jane Austen" "Persuasion"'),
        ("parts/nodes.lp", 'kept(N) :- triple(N, _, "\\"Emma\\"").', "beowulf persuasion"),
    ],
)
def test_an_edit_of_the_shipped_programs_counts(name, rule, merged, engine_name, tmp_path):
    edited = tmp_path / "summaries" / name
    edited.parent.mkdir(parents=True)
    edited.write_text(f"{(RULES / name).read_text()}\n{rule}\n")
    summary = Reasoner(rules_dir=tmp_path, engine=engine_name).summarize(LIBRARY)
    assert merged in classes(summary)
    assert (summary.stats["engine"], summary.stats["shortcut"]) == (engine_name, False)
