"""A link from a shared constant back to an unknown is part of what resources have in common."""

import random
import shutil

import pytest

from logic_lgg import Reasoner
from logic_lgg.generalize.rooted import declared
from tests.support import ROOT
from tests.tasks.common.support import common, graph, is_graph

LIKED = """
    :a :knows :u, :c . :u :likes :a . :b :knows :v, :c . :v :likes :b .
    :c :likes :a, :b . :dan :knows :c .
"""


@pytest.mark.parametrize("prune", ["none", "core", "full"])
def test_one_whom_the_constant_does_not_like_is_no_match(prune):
    result = common(LIKED, matches=True, prune=prune)
    assert result.matches == []
    assert prune == "none" or is_graph(result, "_:x :knows :c . :c :likes _:x .")


def test_an_unedited_copy_of_the_first_common_lp_keeps_the_link_and_the_fast_path(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "rules", tmp_path / "rules")
    text = (folder / "common.lp").read_text()
    for new, first in [
        ("about(P) :- written(_, P, _), is_unknown(P).", ""),
        ("written(S, P, O) :- about(P), final(S, P, O).", ""),
        ("about(O), final(S, P, O).", "about(O), final(S, P, O), incoming."),
    ]:
        assert new in text
        text = text.replace(new, first)
    (folder / "common.lp").write_text(text)
    monkeypatch.delattr(declared, "evaluate")
    assert is_graph(common(LIKED, reasoner=Reasoner(rules_dir=folder)), "_:x :knows :c . :c :likes _:x .")


@pytest.mark.parametrize("options", [{}, {"incoming": True}, {"any_property": True}], ids=str)
def test_all_levels_of_pruning_have_the_same_matches(options):
    chance, nodes = random.Random(7), [":a", ":b", ":c", ":d", ":e"]
    reasoner = Reasoner(ontology=graph(":p rdfs:subPropertyOf :q ; rdfs:domain :C . :q rdfs:range :D ."))
    for _ in range(10):
        data = " ".join(
            f"{s} {chance.choice([':p', ':q'])} {chance.choice([*nodes, *nodes, '1'])} ." for s in nodes * 2
        )
        none, core, full = (
            common(data, reasoner=reasoner, matches=True, prune=prune, **options).matches
            for prune in ("none", "core", "full")
        )
        assert none == core == full, data


@pytest.mark.parametrize("prune", ["none", "core", "full"])
def test_a_literal_has_the_class_of_its_range_at_every_level(prune):
    reasoner = Reasoner(ontology=graph(":q rdfs:range :D ."))
    result = common(":a :q :x . :b :q :y . :c :q 1 .", reasoner=reasoner, matches=True, prune=prune)
    assert list(map(str, result.matches)) == ["urn:x:c"]
