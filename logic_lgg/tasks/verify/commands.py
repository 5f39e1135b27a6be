"""`diff`, `rewrite`, `learn`, `cluster`, `--top` and single rules as a claim sees them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from logic_lgg.engines.fast_paths import is_edited, is_standard
from logic_lgg.engines.grounding import Facts, best_model, grounded, rows
from logic_lgg.engines.values import integers
from logic_lgg.errors import NoLggError, RuleError
from logic_lgg.model import Term, Terms, Triple, is_legal, is_literal
from logic_lgg.model.spelling import RDFS, literal_text
from logic_lgg.model.values import value_of
from logic_lgg.results import coded_description
from logic_lgg.tasks.lgg import task as lgg_task
from logic_lgg.tasks.lgg.request import Request
from logic_lgg.tasks.verify.cases import Item
from logic_lgg.tasks.verify.definitions import AT_LEAST, AT_MOST, least_fit
from logic_lgg.tasks.verify.world import Inconsistent, Workbench, World

__all__ = ["clusters", "conclusions", "fitting", "least_size", "rewritten_answers", "top", "undisputed"]

_LARGEST_FIT = 3
_NODE = "node"
_PERCENT = {1: 9, 2: 10, 3: 36, 4: 64}


def undisputed(bench: Workbench, world: World, left: Item, right: Item) -> Item:
    """The left input without the triples that `diff` lists for it."""
    from logic_lgg.generalize.contrast.sides import Side, both_excesses

    call = bench.call(world)
    sides = [Side("", [one], [call.saturate(one)]) for one in bench.apart(world, (left, right))]
    [listed] = both_excesses(call, sides)[0].listed
    return Item.of(set(left.triples) - listed, left.head)


def top(bench: Workbench, world: World, limit: int, *items: Item) -> tuple[Item | None, bool]:
    """And whether it is called least."""
    try:
        result = lgg_task.lgg(bench.call(world), bench.apart(world, items), Request(top=limit))
    except NoLggError:
        return None, False
    description = coded_description(result)
    return Item.of(description.triples, description.head), bool(result.stats["least"])


def fitting(bench: Workbench, world: World, shape: str, graph: Item, depth: int, *given: Term) -> Item | None:
    """The last two resources are counterexamples. Each part has an answer variable of its own."""
    from logic_lgg.tasks.learn.branches import branch_of
    from logic_lgg.tasks.learn.declared import PROGRAM, declared_fit
    from logic_lgg.tasks.learn.examples import Examples, Group
    from logic_lgg.tasks.learn.graph import Graph
    from logic_lgg.tasks.learn.smallest import smallest_fit

    terms, conjunctive = bench.terms, shape == "conjunctive"
    data = Graph(list(filter(is_legal, graph.triples)), terms, given)
    task = data, Examples(data.numbers(given[:-2]), [Group(data.numbers(given[-2:]))]), depth, _LARGEST_FIT
    if is_standard(world.library, PROGRAM):
        parts, _ = smallest_fit(*task, bench.budget, conjunctive=conjunctive)
    else:
        parts, _ = declared_fit(*task, bench.call(world), conjunctive=conjunctive)
    if not parts:
        return None
    roots = tuple(terms.unknown() for _ in parts)
    triples: list[Triple] = []
    for part, root in zip(parts, roots, strict=True):
        patterns, comparisons = branch_of(part, root, data, terms)
        triples += patterns
        triples += [(x, terms.iri(AT_MOST if sign == "<=" else AT_LEAST), v) for x, sign, v in comparisons]
    return Item.of(triples, roots)


def clusters(bench: Workbench, world: World, way: str, limit: int, table: Item) -> Item:
    """The triples of a table about the chosen clusters: see `rules/theorems/clustering.lp`."""
    from logic_lgg.tasks.cluster.choice import choose

    runs = Counter(template for _, template, _ in table.triples)
    templates = list(runs)
    values = {o: value_of(bench.terms.text(o)) for _, _, o in table.triples if is_literal(o)}
    numbers = {row[0]: row[1] for row in integers(values)[0]}
    cells = sorted((triple for triple in table.triples if triple[2] in numbers), key=lambda t: numbers[t[2]])
    keeps: dict[Term, dict[int, int]] = defaultdict(dict)
    for candidate, template, number in cells:
        keeps[candidate][templates.index(template)] = _PERCENT.get(numbers[number], 100)
    if way == "program":
        # The command starts from a greedy choice, which on a small table hides a fault of the program.
        facts: Facts = {
            "at_most": [(limit,)],
            "runs": list(enumerate(runs.values())),
            "keeps": [(candidate, *cell) for candidate, own in keeps.items() for cell in own.items()],
        }
        control = grounded(world.library.program("cluster").asp(bench.terms), facts)
        model = best_model(control, bench.budget) or {"chosen": []}
        return Item.of(triple for triple in cells if triple[:1] in rows(model["chosen"]))
    candidates = list(keeps)
    groups = choose(list(keeps.values()), list(runs.values()), limit, bench.call(world)).groups
    homes = {(candidates[one], templates[member]) for one, members in groups.items() for member in members}
    return Item.of(triple for triple in cells if triple[:2] in homes)


def least_size(bench: Workbench, _: World, shape: str, graph: Item, depth: int, *given: Term) -> int | None:
    """What `fitting` is held against."""
    triples = list(filter(is_legal, graph.triples))
    return least_fit(
        triples, given[:-2], given[-2:], depth, _LARGEST_FIT, bench.terms, conjunctive=shape == "conjunctive"
    )


def conclusions(bench: Workbench, world: World, graph: Item) -> list[tuple[Term, ...]]:
    """Each rule with the standard vocabulary, by its name, with each triple that it alone adds."""
    return [
        (bench.terms.constant(literal_text(name)), *triple)
        for name, rule in bench.standard_rules.items()
        for triple in bench.closure(world._replace(rules=rule, ontology=None), graph).triples
        if triple not in graph.triples
    ]


def rewritten_answers(
    bench: Workbench, world: World, query: Item, graph: Item
) -> list[tuple[Term, ...]] | None:
    """Oxigraph's answers to the rewriting, on the graph less its schema. None if there is no rewriting."""
    from logic_lgg.rewriting import sparql_text
    from logic_lgg.rewriting.schema import PROGRAM, Schema

    background = world.ontology.triples if world.ontology else ()
    # An edit may call more of the user's vocabulary schema; but it is not for it to say that it needs less.
    may_add = bench.has_users_rules and is_edited(world.library, PROGRAM)
    libraries = [bench.shipped, world.library] if may_add else [bench.shipped]
    ontology, moved = Item.of(background), set[Triple]()
    while True:  # a subclass of a kind of property makes its members schema too
        schemas = (Schema(library, world.rules, ontology.triples, bench.terms) for library in libraries)
        more = {t for schema in schemas for t in graph.triples if schema.covers(("triple", t))} - moved
        moved |= more
        ontology = Item.of([*background, *moved])
        if not any(p == bench.terms.find(f"<{RDFS}subClassOf>") for _, p, _ in more):
            break
    if any(term < 0 for term in ontology.terms):
        raise Inconsistent("a store cannot name the blank nodes of an ontology")
    call = bench.call(world._replace(ontology=ontology if ontology.triples else None))
    try:
        text = sparql_text(call, [Item(query.triples, query.head or ()).description])
    except RuleError:
        return None
    data = [triple for triple in graph.triples if triple not in moved and is_legal(triple)]
    whole = bench.closure(world._replace(ontology=None), Item.of([*graph.triples, *ontology.triples]))
    of_rules = set(map(bench.terms.constant, world.rules.constants))
    return _plain_answers(text, data, whole.terms | query.terms, of_rules, bench.terms)


def _plain_answers(
    text: str, data: Sequence[Triple], of_case: set[Term], of_rules: set[Term], terms: Terms
) -> list[tuple[Term, ...]]:
    import pyoxigraph

    def stored(triples: Sequence[Triple]) -> pyoxigraph.Store:
        words = ([terms.text(term) if term >= 0 else f"_:{_NODE}{-term}" for term in t] for t in triples)
        store = pyoxigraph.Store()
        lines = "".join(f"{s} {p} {o} .\n" for s, p, o in words)
        store.extend(pyoxigraph.parse(lines, pyoxigraph.RdfFormat.N_TRIPLES))
        return store

    # Oxigraph keeps a number by its value, so it is asked how it spells each literal.
    p = terms.iri(AT_MOST)
    spellings = {
        o: str(next(iter(stored([(p, p, o)]))).object) for o in filter(is_literal, of_case | of_rules)
    }
    literals = {spelled: term for term, spelled in spellings.items() if term in of_case}
    if any(literals.get(spelled, term) != term for term, spelled in spellings.items()):
        raise Inconsistent("the store takes two literals for one")

    def coded(spelled: str) -> Term:
        if spelled.startswith("_:" + _NODE):
            return -int(spelled.removeprefix("_:" + _NODE))
        return literals[spelled] if spelled in literals else terms.constant(spelled)

    solutions: Any = stored(data).query(text)
    if isinstance(solutions, pyoxigraph.QueryBoolean):
        return [()] * bool(solutions)
    return sorted({tuple(coded(str(term)) for term in row) for row in solutions})
