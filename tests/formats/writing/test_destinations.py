"""The names of formats and of files, and streams."""

import io
import lzma

import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import InputError
from logic_lgg.results import standard_output
from logic_lgg.results.explained import Explained
from tests.formats.writing.samples import lgg_of_papers, result_of


@pytest.mark.parametrize(
    ("alias", "format"), [("ttl", "turtle"), ("nt", "ntriples"), ("xml", "rdfxml"), ("json-ld", "jsonld")]
)
def test_the_names_that_rdflib_uses(alias, format):
    result = result_of(["s p o"])
    assert result.serialize(alias) == result.serialize(format)


def test_a_format_that_does_not_suit_is_no_typing_error():
    with pytest.raises(
        InputError, match=r"^a result with --explain cannot be written as 'svg', only .*json$"
    ):
        Explained(lgg_of_papers()).serialize("svg")


def test_xz(tmp_path):
    result = result_of(["s p o"])
    result.write(tmp_path / "a.nt.xz")
    assert lzma.decompress((tmp_path / "a.nt.xz").read_bytes()).decode() == result.serialize("ntriples")


def test_a_packing_that_is_not_written_gets_a_warning(tmp_path, caplog):
    result_of(["s p o"]).write(tmp_path / "a.nt.zst")
    assert "no .zst form" in caplog.text


def test_a_text_stream_is_refused():
    with pytest.raises(InputError, match="serialize gives the result as text"):
        result_of(["s p o"]).write(io.StringIO())


def test_closed_standard_output(monkeypatch):
    monkeypatch.setattr("sys.stdout", None)
    with pytest.raises(InputError, match="it is closed"), standard_output():
        pass


@pytest.mark.parametrize("format", ["turtle", "ntriples", "rdfxml", "jsonld"])
def test_a_byte_order_mark_in_a_literal_is_read_back(tmp_path, format):
    result = result_of([("s", "p", '"a\\n\ufeffb"')])
    result.write(tmp_path / "a", format)
    assert set(Reasoner("simple").saturate(tmp_path / "a").graph) == set(result.graph)


def test_a_result_is_no_input():
    with pytest.raises(InputError, match=r"pass its \.graph or its \.query"):
        Reasoner("simple").prune(result_of(["s p o"]))
