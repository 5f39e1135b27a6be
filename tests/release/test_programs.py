"""Programs, rule files and queries that worked with the release, in corners where features were added."""

import pytest
from rdflib import Graph

from logic_lgg import InputError, Reasoner, parse_query

DATA = "<urn:a> <urn:q> <urn:b> ."
BOTH = "<urn:a> <urn:q> <urn:b> .\n<urn:a> <urn:r> <urn:b> .\n"


def saturated(path, rules):
    path.write_text(rules)
    result = Reasoner(rules=path).saturate(Graph().parse(data=DATA))
    return "".join(sorted(result.serialize("ntriples").splitlines(keepends=True)))


def test_a_call_makes_no_copy_of_a_subclass_and_its_settings_end_with_it():
    closed = []

    class Owner(Reasoner):
        def __del__(self):
            closed.append(True)

    owner, query = Owner(), parse_query("SELECT ?x { ?x <urn:p> ?y, ?z }")
    assert (len(owner.lgg(query, query, prune="none")), len(owner.lgg(query, query))) == (4, 1)
    assert not closed


def test_a_wrong_keyword_is_blamed_on_its_method():
    with pytest.raises(TypeError, match=r"Reasoner\.lgg\(\) got an unexpected keyword argument 'tpo'"):
        Reasoner().lgg("a.ttl", "b.ttl", tpo=1)


@pytest.mark.parametrize("name", ["__clash", "__clash0_0", "__by0", "__term", "value_less", "integer_value"])
def test_a_helper_may_have_any_name(name, tmp_path):
    rules = f'{name}(A, B) :- triple(A, "<urn:q>", B).\ntriple(A, "<urn:r>", B) :- {name}(A, B).'
    assert saturated(tmp_path / "my.lp", rules) == BOTH


@pytest.mark.parametrize("name", ["my.rq", "my.sparql", "my.rq.txt"])
def test_a_clingo_program_may_have_any_extension(name, tmp_path):
    assert saturated(tmp_path / name, 'triple(A, "<urn:r>", B) :- triple(A, "<urn:q>", B).') == BOTH


@pytest.mark.parametrize(
    "values", ["?y { <urn:a>, <urn:b> }", "?y { {{item}} }", "?y { $list\n}", "(?y, ?z) { (1) junk }"]
)
def test_relax_checks_only_the_brackets_of_values(values):
    text = f"SELECT ?x {{ VALUES {values} ?x <urn:p> ?y }}"
    assert parse_query(text, relax=True) == parse_query("SELECT ?x { ?x <urn:p> ?y }")
    with pytest.raises(InputError):
        parse_query(text)


def test_another_fault_keeps_its_place_beside_such_values():
    with pytest.raises(InputError, match="<query>:2:17: unexpected 'oops'"):
        parse_query("SELECT ?x { VALUES ?y { a,\nb } ?x <urn:p> \toops }", relax=True)


def test_relax_keeps_a_search_that_is_all_the_query():
    text = 'SELECT ?x { ?x <bif:contains> "a" }'
    assert parse_query(text, relax=True) == parse_query(text)
