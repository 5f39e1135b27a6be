"""The functions that a claim can apply to graphs and queries. Each runs the product's own code."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from logic_lgg.errors import NoLggError
from logic_lgg.generalize.cover import declared_cover
from logic_lgg.generalize.lgg import legal_inputs
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.stand_ins import with_stand_ins
from logic_lgg.generalize.whole import WholeChain
from logic_lgg.model import Description, Term, is_iri, is_legal
from logic_lgg.model.spelling import RDF
from logic_lgg.results import Result, coded_description
from logic_lgg.stores.quotients.in_memory import saturated_quotient, shortcut_holds
from logic_lgg.stores.quotients.kinds import Kind
from logic_lgg.stores.quotients.quotients import quotient, shortcut
from logic_lgg.tasks import prune as prune_task
from logic_lgg.tasks import size as size_task
from logic_lgg.tasks.lgg import task as lgg_task
from logic_lgg.tasks.verify.cases import Item, matched
from logic_lgg.tasks.verify.commands import clusters, fitting, top, undisputed
from logic_lgg.tasks.verify.definitions import about_root, reached
from logic_lgg.tasks.verify.soundness import TooManyTerms
from logic_lgg.tasks.verify.world import Inconsistent, Workbench, World

__all__ = ["OPERATIONS", "REACHES", "Operation", "admits_shortcut", "predicted_size"]

REACHES = {
    "outgoing": {"incoming": False, "any_property": False},
    "incoming": {"incoming": True, "any_property": False},
    "any-property": {"incoming": False, "any_property": True},
    "both": {"incoming": True, "any_property": True},
}


class Operation(NamedTuple):
    function: Callable[..., Item | None]
    """Of the workbench, the world and the arguments. None is for a result that does not exist."""
    parameters: str
    """Their kinds, as `verify.evaluation` reads them. After `...` the last kind may be repeated."""


def _item(made: Description | Result) -> Item:
    description = coded_description(made) if isinstance(made, Result) else made
    return Item.of(description.triples, description.head)


def _saturation(bench: Workbench, world: World, item: Item) -> Item:
    return bench.saturation(world, item)


def _cover(bench: Workbench, world: World, left: Item, right: Item) -> Item | None:
    call = bench.call(world)
    (first, second), _ = legal_inputs(bench.apart(world, (left, right)), call)
    cover = _item(declared_cover(first, second, call).description)
    return cover if cover.terms.issuperset(term for term in cover.head or () if term < 0) else None


def _lgg(prune: str) -> Callable[..., Item | None]:
    def lgg(bench: Workbench, world: World, *items: Item) -> Item | None:
        try:
            return _item(lgg_task.lgg(bench.call(world, prune), bench.apart(world, items)))
        except NoLggError:
            return None

    return lgg


def _aligned_lgg(bench: Workbench, world: World, left: Item, right: Item) -> Item | None:
    call = bench.call(world, "core")
    inputs, _ = legal_inputs(bench.apart(world, (left, right)), call)
    try:
        return _item(WholeChain(inputs, call, eager=True).description)
    except NoLggError:
        return None


def _pruning(prune: str) -> Callable[..., Item]:
    def pruned(bench: Workbench, world: World, item: Item) -> Item:
        return _item(prune_task.prune(bench.call(world, prune), *bench.apart(world, [item])))

    return pruned


def predicted_size(bench: Workbench, world: World, left: Item, right: Item) -> int | None:
    try:
        return int(size_task.size(bench.call(world), *bench.apart(world, (left, right))))
    except NoLggError:
        return None


def _merge(bench: Workbench, world: World, first: Item, second: Item) -> Item:
    left, right = bench.apart(world, (first, second))
    return Item.of([*left.triples, *right.triples], first.head)


def _without(_: Workbench, __: World, item: Item, *triple: Term) -> Item:
    return Item(tuple(other for other in item.triples if other != triple), item.head)


def _with(_: Workbench, __: World, item: Item, s: Term, p: Term, o: Term) -> Item:
    return Item.of([*item.triples, (s, p, o)], item.head)


def _replaced(_: Workbench, __: World, item: Item, old: Term, new: Term) -> Item:
    return item.renamed({old: new})


def _legal(bench: Workbench, world: World, graph: Item) -> Item:
    return _item(with_stand_ins(graph.description, bench.call(world))[0])


def _image(bench: Workbench, world: World, general: Item, specific: Item) -> Item | None:
    fixed = matched(general.head or (), specific.head or (), {})
    if fixed is None:
        return None
    found = matcher_for(bench.call(world)).find(general.triples, specific.triples, fixed)
    return None if found is None else general.renamed(found)


def _countermodel(bench: Workbench, _: World, graph: Item, s: Term, p: Term, o: Term) -> Item | None:
    try:
        found = bench.interpretations.countermodel(graph.triples, (s, p, o))
    except TooManyTerms:
        raise Inconsistent("too many terms for a small interpretation") from None
    return None if found is None else Item.of(found)


def _top(bench: Workbench, world: World, limit: int, *items: Item) -> Item | None:
    found: Item | None = bench.apply(top, world, limit, *items)[0]
    return found


def _structure(bench: Workbench, _: World, graph: Item) -> Item:
    rdf_type = bench.terms.iri(RDF + "type")
    named = {p for _, p, _ in graph.triples} | {o for _, p, o in graph.triples if p == rdf_type}
    nameless = sorted(term for term in graph.terms if term >= 0 and not (term in named and is_iri(term)))
    return Item(graph.triples, ()).renamed({term: bench.terms.unknown() for term in nameless})


def _summary(bench: Workbench, world: World, kind: Kind, graph: Item) -> Item:
    return Item.of(saturated_quotient(bench.call(world), graph.description, kind)[0].triples)


def _quotient(bench: Workbench, _: World, kind: Kind, graph: Item) -> Item:
    return Item.of(quotient(graph.triples, kind, bench.terms).triples)


def _shortcut(bench: Workbench, world: World, kind: Kind, graph: Item) -> Item:
    result = shortcut(graph.triples, kind, bench.terms, lambda t: bench.saturation(world, Item.of(t)).triples)
    return Item.of(result.triples)


def admits_shortcut(bench: Workbench, world: World, kind: Kind, graph: Item) -> bool:
    return shortcut_holds(bench.call(world), graph.description, kind)


def _common(whole: bool, prune: str = "core") -> Callable[..., Item]:
    def common(bench: Workbench, world: World, graph: Item, depth: int, *resources: Term | Item) -> Item:
        from logic_lgg.generalize.rooted.chain import rooted_common

        data, *earlier = bench.apart(world, [graph, *(r for r in resources if isinstance(r, Item))])
        triples = [triple for part in (data, *earlier) for triple in part.triples if is_legal(triple)]
        roots = [earlier.pop(0).head[0] if isinstance(resource, Item) else resource for resource in resources]
        result = rooted_common(
            bench.call(world, prune), list(dict.fromkeys(triples)), roots, depth, whole=whole
        )
        return Item.of(result.triples, (result.root,))

    return common


def _rooted(whole: bool) -> Callable[..., Item]:
    def rooted(bench: Workbench, world: World, reach: str, graph: Item, depth: int, *roots: Term) -> Item:
        from logic_lgg.generalize.rooted.chain import rooted_common

        call, triples = bench.call(world, "none"), list(filter(is_legal, graph.triples))
        result = rooted_common(call, triples, roots, depth, whole=whole, **REACHES[reach])
        return Item.of(result.triples, (result.root,))

    return rooted


def _reached(bench: Workbench, _: World, reach: str, graph: Item, depth: int, a: Term, b: Term) -> Item:
    return reached(list(filter(is_legal, graph.triples)), (a, b), depth, bench.terms, **REACHES[reach])


def _neighbourhood(bench: Workbench, _: World, graph: Item, depth: int, resource: Term) -> Item:
    reached, triples = {resource}, []
    for _step in range(depth):
        triples = [triple for triple in graph.triples if triple[0] in reached and is_legal(triple)]
        reached.update(triple[2] for triple in triples)
    root = bench.terms.unknown()
    name = {resource: root}.get
    return Item.of(((name(s, s), p, name(o, o)) for s, p, o in triples), (root,))


OPERATIONS = {
    "saturation": Operation(_saturation, "input"),
    "closure": Operation(Workbench.closure, "input"),
    "grounded_closure": Operation(partial(Workbench.closure, may_join=False), "input"),
    "cover": Operation(_cover, "alike alike"),
    "lgg": Operation(_lgg("full"), "alike alike ..."),
    "core_lgg": Operation(_lgg("core"), "alike alike ..."),
    "aligned_lgg": Operation(_aligned_lgg, "alike alike"),
    "pruned": Operation(_pruning("full"), "input"),
    "core": Operation(_pruning("core"), "input"),
    "merge": Operation(_merge, "input graph"),
    "without": Operation(_without, "input term term term"),
    "with": Operation(_with, "input term term term"),
    "replaced": Operation(_replaced, "input term term"),
    "legal": Operation(_legal, "graph"),
    "image": Operation(_image, "alike alike"),
    "countermodel": Operation(_countermodel, "graph term term term"),
    "undisputed": Operation(undisputed, "alike alike"),
    "top": Operation(_top, "depth alike alike"),
    "clusters": Operation(clusters, "way depth graph"),
    "fitting": Operation(fitting, "shape graph depth term term term ..."),
    "structure": Operation(_structure, "graph"),
    "summary": Operation(_summary, "kind graph"),
    "quotient": Operation(_quotient, "kind graph"),
    "shortcut": Operation(_shortcut, "kind graph"),
    "common": Operation(_common(whole=False), "graph depth resource resource ..."),
    "unpruned_common": Operation(_common(whole=False, prune="none"), "graph depth resource resource ..."),
    "subsumer": Operation(_common(whole=True), "graph depth resource resource ..."),
    "rooted_cover": Operation(_rooted(whole=True), "reach graph depth term term"),
    "rooted_query": Operation(_rooted(whole=False), "reach graph depth term term"),
    "reached": Operation(_reached, "reach graph depth term term"),
    "about_root": Operation(lambda _, __, query: about_root(query), "input"),
    "neighbourhood": Operation(_neighbourhood, "graph depth term"),
}
