"""Files that seem to share names, and do not."""

import pytest

from logic_lgg import Reasoner

SUBCLASS = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"


@pytest.fixture
def inputs(save):
    return [save(f"<a:{name}> {TYPE} <http://e.org/{name}> .\n", f"{name}.nt") for name in "AB"]


@pytest.mark.parametrize(
    ("namespace", "difference", "engine"),
    [
        ("https://e.org/", "http and https", "auto"),
        ("https://e.org/", "http and https", "duckdb"),
        ("http://www.e.org/", "www.", "auto"),
        ("http://e.org#", "# and /", "auto"),
    ],
)
def test_an_ontology_in_a_near_namespace(save, inputs, told, namespace, difference, engine):
    ontology = save("".join(f"<{namespace}{name}> {SUBCLASS} <{namespace}C> .\n" for name in "AB"))
    Reasoner(ontology=ontology, engine=engine).lgg(*inputs)
    assert f"has <http://e.org/A>, but {ontology} has <{namespace}A>" in told()
    assert told().count(f"differ only in {difference}") == 1


def test_inputs_in_near_namespaces(save, inputs, told):
    Reasoner().lgg(inputs[0], save("<a:c> a <https://e.org/A> ."))
    assert "differ only in http and https" in told()


@pytest.mark.parametrize("engine", ["auto", "duckdb"])
def test_an_ontology_that_links_the_namespaces_gets_no_note(save, inputs, told, engine):
    ontology = save(f"<http://e.org/A> {SUBCLASS} <https://e.org/A> .")
    Reasoner(ontology=ontology, engine=engine).lgg(*inputs)
    assert "differ" not in told()


def test_relative_iris(save, told):
    files = [save("<#me> <#knows> <bob> .", name) for name in ("a.ttl", "b.ttl")]
    assert len(Reasoner(base="http://e/").lgg(*files)) == 1
    Reasoner().lgg(*(save("@base <a:/> . <#me> <#knows> <bob> .", name) for name in "cd"))
    assert "--base" not in told()
    Reasoner().lgg(*files)
    assert told().count("--base") == 1
