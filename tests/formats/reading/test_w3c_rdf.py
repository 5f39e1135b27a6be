"""The W3C syntax suites for RDF, through our readers."""

import pytest

from logic_lgg.errors import InputError
from tests.formats.reading.support import shape
from tests.w3c import MF, entries

SUITES = {"turtle": "turtle", "trig": "trig", "n-triples": "ntriples", "n-quads": "nquads", "xml": "rdfxml"}


def outcome(path, **options):
    try:
        return shape(path, **options)
    except InputError as error:
        assert error.line, error
        return None


@pytest.mark.shared
@pytest.mark.parametrize(("suite", "syntax"), SUITES.items())
@pytest.mark.heavy
def test_suite(suite, syntax):
    tests = entries(f"rdf/rdf11/rdf-{suite}")
    failed = []
    for test in tests:
        path = test.path(MF.action)
        base = None if suite.startswith("n-") else test.base(path)
        found = outcome(path, input_format=syntax, base=base)
        if "Negative" in test.kind:
            passed = found is None
        else:
            expected = shape(test.path(MF.result)) if "Eval" in test.kind else found
            detected, lenient = outcome(path, base=base), outcome(path, base=base, lenient=True)
            passed = found is not None and found == expected == detected == lenient
        if not passed:
            failed.append(test.name)
    assert len(tests) > 60
    assert failed == []
