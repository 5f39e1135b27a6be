"""Budgets, Ctrl-C, the size limit and the progress bar."""

import gc
import os
import pty
import random
import signal
import subprocess
import tracemalloc

import pytest

from logic_lgg import Interrupted, LimitError, Reasoner
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.grounding import Watch
from logic_lgg.generalize import whole as whole_chain
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.model import Budget, OutOfBudget
from tests.generalize.cases import as_graph, new_call, plain_triples
from tests.generalize.reference import SC, TYPE, maps_into, saturation
from tests.support import COMMAND, EXAMPLES, run

GRAPHS = EXAMPLES / "publications/conference.ttl", EXAMPLES / "publications/journal.ttl"


def test_a_search_cut_short_anywhere_still_gives_an_lgg(monkeypatch, caplog):
    reasoner = Reasoner()
    whole = plain_triples(reasoner.lgg(*GRAPHS, prune="none").graph)
    sizes, checks_left = set(), 0

    def check(_):
        nonlocal checks_left
        checks_left -= 1
        if checks_left < 0:
            raise OutOfBudget("over")

    monkeypatch.setattr(Budget, "check", check)
    for allowed in range(0, 1000, 2):
        checks_left = allowed
        result = reasoner.lgg(*GRAPHS)
        lgg = plain_triples(result.graph)
        assert maps_into(lgg, whole) and maps_into(whole, saturation(lgg))
        assert result.minimal == (checks_left >= 0)
        sizes.add(len(lgg))
        if result.minimal:
            break
    assert min(sizes) == 5 and len(sizes) > 3
    assert "pruning was cut short" in caplog.text


def spend_while_grounding(monkeypatch):
    """Ends the budget at the hundredth ground rule. The list gets an entry for each ground rule."""
    seen, rule = [], Watch.rule

    def counted(watch, *arguments):
        seen.append(arguments)
        if len(seen) == 100:
            watch.budget = Budget(0)
        rule(watch, *arguments)

    monkeypatch.setattr(Watch, "rule", counted)
    return seen


def test_full_pruning_stops_while_it_grounds_and_the_reasoner_recovers(monkeypatch):
    reasoner = Reasoner("rdfs", as_graph([("ex:C0", SC, "ex:Top")]), engine="clingo")
    axiom, stairs = (TYPE, TYPE, "rdf:Property"), [(f"ex:C{n + 1}", SC, f"ex:C{n}") for n in range(12)]
    graph = as_graph([axiom, ("ex:C2", SC, "ex:C0"), *stairs])
    seen = spend_while_grounding(monkeypatch)
    cut = reasoner.prune(graph)
    assert len(seen) == 100 and not cut.minimal and len(cut) == 13
    whole = reasoner.prune(graph)
    assert whole.minimal and plain_triples(whole.graph) == set(stairs)


def test_a_homomorphism_question_stops_while_it_grounds(monkeypatch):
    seen, path = spend_while_grounding(monkeypatch), [(-n, 0, -n - 1) for n in range(1, 20)]
    with pytest.raises(OutOfBudget):
        matcher_for(new_call()).find_declared(path, path, {})
    assert len(seen) == 100


def test_any_program_can_be_given_a_budget():
    call = new_call()
    with pytest.raises(OutOfBudget):
        evaluate(call.knowledge.rules, {"triple": [(0, 0, 0)]}, [], call.terms, "clingo", budget=Budget(0))


def test_a_long_loop_is_checked_as_it_goes():
    assert list(Budget().checked(range(10_000))) == list(range(10_000))
    with pytest.raises(OutOfBudget):
        list(Budget(0).checked(range(10_000)))


def test_no_time_at_all():
    done = run("lgg", *GRAPHS, "--timeout", "0")
    assert done.returncode == 0 and "ex:SergeAbiteboul" in done.stdout
    assert "warning: pruning was cut short by --timeout 0" in done.stderr
    assert done.stderr.endswith("not proved minimal\n")


def test_ctrl_c_raises_with_the_result_so_far(monkeypatch):
    check = Budget.check

    def press_once(budget):
        monkeypatch.setattr(Budget, "check", check)
        signal.raise_signal(signal.SIGINT)
        check(budget)

    monkeypatch.setattr(Budget, "check", press_once)
    with pytest.raises(Interrupted) as caught:
        Reasoner().lgg(*GRAPHS)
    assert len(caught.value.result) > 5 and not caught.value.result.minimal
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.heavy
def test_ctrl_c_at_the_progress_bar_writes_the_result(tmp_path):
    """Proving that a random graph is its own core takes far longer than this test waits."""
    chance = random.Random(0)
    edges = {tuple(chance.sample(range(400), 2)) for _ in range(2400)}
    edges |= {(b, a) for a, b in edges}
    (tmp_path / "hard.nt").write_text("".join(f"_:n{a} <urn:p> _:n{b} .\n" for a, b in sorted(edges)))
    terminal, stderr = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, "prune", "hard.nt", "-o", "out.nt"],
        cwd=tmp_path,
        stderr=stderr,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(stderr)
    shown = b""
    while b"pruning" not in shown:
        shown += os.read(terminal, 4096)
    process.send_signal(signal.SIGINT)
    while b"not proved minimal" not in shown:
        shown += os.read(terminal, 4096)
    assert process.wait() == 130
    os.close(terminal)
    assert b"cut short by Ctrl-C" in shown
    assert len((tmp_path / "out.nt").read_text().splitlines()) == len(edges)


def test_max_triples_refuses_with_size_causes_and_advice():
    done = run("lgg", *GRAPHS, "--prune", "none", "--max-triples", "15")
    assert (done.returncode, done.stdout) == (3, "")
    assert "would have 16 triples" in done.stderr and "rdf:type (12)" in done.stderr
    assert "Try --prune core" in done.stderr


def test_max_triples_counts_after_shrinking():
    assert len(Reasoner().lgg(*GRAPHS, max_triples=11)) == 5
    with pytest.raises(LimitError, match="11 triples even after shrinking"):
        Reasoner().lgg(*GRAPHS, max_triples=10)


def test_a_cover_that_cannot_fit_in_memory_is_refused(monkeypatch):
    monkeypatch.setattr(os, "sysconf", lambda name: 32)
    with pytest.raises(LimitError, match="a cover of 11 triples needs about"):
        Reasoner().lgg(*GRAPHS)


def test_a_large_cover_is_not_begun_after_time_has_run_out(monkeypatch):
    monkeypatch.setattr(whole_chain, "_GRACE_SECONDS", 0)
    monkeypatch.setattr(whole_chain, "_PROMPT_COVER", 5)
    with pytest.raises(LimitError, match="time ran out while the inputs were being shrunk"):
        Reasoner().lgg(*GRAPHS, timeout=0)


@pytest.mark.heavy
def test_calls_leave_nothing_behind():
    reasoner = Reasoner(ontology=as_graph([("ex:p", "rdfs:domain", "ex:C")]))

    def serve(numbers):
        for number in numbers:
            graphs = [as_graph([(f"ex:{side}{number}", "ex:p", f'"{side}{number}"')]) for side in "ab"]
            assert len(reasoner.lgg(*graphs, prune="core")) == 2
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    serve(range(10))
    tracemalloc.start()
    try:
        before, after = serve(range(10, 20)), serve(range(20, 130))
    finally:
        tracemalloc.stop()
    assert after - before < 20_000


def test_a_streamed_cover_reports_the_sizes_of_the_inputs_as_stated():
    graph = as_graph(
        [("ex:p", "rdfs:subPropertyOf", "ex:q"), *((f"ex:s{n}", "ex:p", "ex:o") for n in range(200))]
    )
    result = Reasoner().lgg(graph, graph, prune="none")
    assert (result.stats["engine"], result.stats["inputs"], len(result)) == ("duckdb", [201, 201], 80_001)
