"""Parsing without Lark's tables gives Lark's words and Lark's trees."""

import gzip
import json
import logging
import random
import zlib

import lark
import pytest

from logic_lgg.files.shipped import shipped
from logic_lgg.formats.reading.query_descent import CHECKSUMS, Descent
from logic_lgg.formats.reading.query_parser import Leaf, Mismatch, Parser
from tests.support import DATA, sweep

GRAMMAR = (shipped("grammars") / "bgpq.lark").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def by_lark():
    return Parser(GRAMMAR + "\n// edited")


def plain(tree):
    return tree if tree is None or isinstance(tree, Leaf) else (tree.data, [*map(plain, tree.children)])


def same_tree(kinds, descent, by_lark):
    """Whether there is one."""
    try:
        expected = by_lark.tree(tuple(kinds))
    except Mismatch:
        expected = None
    assert plain(descent.tree(kinds)) == plain(expected), kinds
    return expected is not None


def test_the_shipped_grammar_is_known_and_has_no_conflict(by_lark, caplog):
    assert zlib.crc32(GRAMMAR.encode()) in CHECKSUMS
    assert by_lark._descent is None and Parser(GRAMMAR).spellings == by_lark.spellings
    with caplog.at_level(logging.DEBUG, "lark"):
        lark.Lark(GRAMMAR, parser="lalr", lexer="basic", debug=True)
    assert "Unused terminals" in caplog.text and "conflict" not in caplog.text


def test_sentences_of_the_grammar_and_damaged_ones(by_lark):
    chance, descent, rules = random.Random(0), Descent(GRAMMAR), {}
    for rule in by_lark._lark.rules:
        rules.setdefault(rule.origin.name, []).append([symbol.name for symbol in rule.expansion])

    def sentence(name, depth):
        if name not in rules:
            return [name]
        options = rules[name] if depth < 9 else [min(rules[name], key=len)]
        return [kind for part in chance.choice(options) for kind in sentence(part, depth + 1)]

    verdicts = set()
    for _ in range(sweep(500)):
        kinds = sentence("start", 0)
        assert same_tree(kinds, descent, by_lark)
        kinds[chance.randrange(len(kinds))] = chance.choice([*kinds, "DEFINE", "WORD"])
        verdicts.add(same_tree(kinds, descent, by_lark))
    assert verdicts == {True, False}


def words(parser, text):
    return [(word, parser.kind(word)) for word in parser.words.findall(text) if word]


def test_words(by_lark):
    chance, parser = random.Random(0), Parser(GRAMMAR)
    pieces = [*"ae1.:-_%\\\"'<>?$@#^/ \né\xd7τ←+", '"""', "\\u0041", "true", "As", "%4F", "\u200b"]
    for _ in range(sweep(5000)):
        text = "".join(chance.choices(pieces, k=8))
        assert words(parser, text) == words(by_lark, text)


@pytest.mark.shared
@pytest.mark.heavy
def test_queries_that_people_wrote(by_lark):
    texts = [path.read_text(errors="replace") for path in sorted((DATA / "w3c").rglob("*.rq"))]
    with gzip.open(DATA / "logs/wikidata-examples.jsonl.gz", "rt", encoding="utf-8") as stream:
        texts += [json.loads(line)["query"] for line in stream][::5]
    parser, descent, read = Parser(GRAMMAR), Descent(GRAMMAR), 0
    for text in texts:
        found = words(parser, text)
        assert found == words(by_lark, text)
        read += same_tree([kind for _, kind in found], descent, by_lark)
    assert read > 1_000
