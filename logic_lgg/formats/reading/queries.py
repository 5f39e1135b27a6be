"""A query from its text: the head, the body, and what was ignored or dropped on the way."""

from __future__ import annotations

import logging

from lark import Token

from logic_lgg.errors import suggestion
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.query_body import Body, Node, subtrees, tokens
from logic_lgg.formats.reading.query_constants import Constants
from logic_lgg.formats.reading.query_syntax import AGGREGATES, error_at, parse_tree, unsupported
from logic_lgg.model import Description, Term, Terms
from logic_lgg.model.settings import ReadOptions

__all__ = ["read_query_text"]

logger = logging.getLogger(__name__)


def read_query_text(
    text: str, name: str, terms: Terms, options: ReadOptions
) -> tuple[Description, dict[Term, str]]:
    """The query, and the names of its variables. Its other unknowns are blank nodes and stops along paths."""
    prologue, query = subtrees(parse_tree(text, name))
    damage = Damage(name, options.lenient)
    constants = Constants(options.base, damage)
    for declaration in subtrees(prologue):
        if declaration.data == "base":
            constants.set_base(*tokens(declaration))
        else:
            constants.declare(*tokens(declaration))

    parts = {str(part.data): part for part in subtrees(query)}
    selected = parts.get("projection") or parts.get("head")
    columns = [_column(item, name) for item in selected.children] if selected else []
    body = Body(terms, constants, name)
    if "body" in parts:
        body.add_rule_body(parts["body"])
    else:
        body.add_group(parts["group"])
    if "order" in parts:
        _refuse_aggregates(tokens(parts["order"]), name)
    dropped = [tokens(part) for part in (*body.extras, *filter(None, [parts.get("values")]))]
    if dropped and not options.relax:
        keyword = dropped[0][0]
        raise error_at(keyword, name, f"{unsupported(keyword.upper())}; --relax drops it")

    head, lost = _head(columns, body, dropped, constants, terms, name)
    if lost and not head:
        cause = f"no answer variable is left: only what --relax drops binds {', '.join(lost)}"
        raise error_at(columns[0][0], name, cause)
    damage.report()
    _tell(name, constants.assumed, parts, dropped, lost)
    description = Description(list(dict.fromkeys(body.triples)), head, name, constants.prefixes)
    return description, {variable: terms.label(variable) for variable in body.variables.values()}


def _column(item: Node | Token, name: str) -> tuple[Token, Token | None]:
    """A selected variable or `*`, and its alias."""
    if isinstance(item, Token):
        return item, None
    bracket, *inside, _ = tokens(item)
    _refuse_aggregates(inside, name)
    if [token.type if token.type != "WORD" else token.upper() for token in inside] != [
        "VARIABLE",
        "AS",
        "VARIABLE",
    ]:
        raise error_at(bracket, name, unsupported("an expression in SELECT, other than (?x AS ?y),"))
    return inside[0], inside[2]


def _refuse_aggregates(expression: list[Token], name: str) -> None:
    for token in expression:
        if token.type == "WORD" and token.upper() in AGGREGATES:
            raise error_at(token, name, unsupported(f"the aggregate {token.upper()}"))


def _head(
    columns: list[tuple[Token, Token | None]],
    body: Body,
    dropped: list[list[Token]],
    constants: Constants,
    terms: Terms,
    name: str,
) -> tuple[tuple[Term, ...], list[str]]:
    """The answer variables, and those that are lost because only a dropped part binds them."""
    binders = [part for part in dropped if part[0].type not in ("FILTER", "MINUS")]
    elsewhere = {token[1:]: None for part in binders for token in part if token.type == "VARIABLE"}
    if columns and columns[0][0] == "*":
        return tuple(body.variables.values()), [f"?{v}" for v in elsewhere if v not in body.variables]
    known = dict(body.variables)
    head: list[Term] = []
    lost = []
    plain = {token[1:] for token, alias in columns if not alias}
    for token, alias in columns:
        variable = constants.identifier(token, token[1:])
        if variable in known:
            if alias:
                if (new := constants.identifier(alias, alias[1:])) in known:
                    raise error_at(alias, name, f"the alias {alias} is already a variable of this query")
                known[new] = known[variable]
                if variable not in plain and known[variable] not in head:
                    terms.relabel(known[variable], new)
            head.append(known[variable])
        elif token[1:] in elsewhere:
            lost.append(str(alias or token))
        else:
            hint = suggestion(f"?{variable}", (f"?{other}" for other in known))
            raise error_at(token, name, f"the answer variable {token} is not in any triple pattern{hint}")
    return tuple(head), lost


def _tell(
    name: str, assumed: dict[str, str], parts: dict[str, Node], dropped: list[list[Token]], lost: list[str]
) -> None:
    if assumed:
        listed = ", ".join(f"{prefix}: <{namespace}>" for prefix, namespace in assumed.items())
        logger.info("%s: assumed what was not declared: %s", name, listed)
    ignored = [
        "ORDER BY" if token.type == "ORDER" else token.type
        for kind in ("dataset", "order", "slice")
        if kind in parts
        for token in tokens(parts[kind])
        if token.type in ("FROM", "ORDER", "LIMIT", "OFFSET")
    ]
    if ignored:
        logger.info("%s: ignored %s; a query stands for the set of all its answers", name, ", ".join(ignored))
    if dropped:
        listed = ", ".join(f"{part[0].upper()} (line {part[0].line})" for part in dropped)
        logger.warning("%s: dropped %s; the query may now have more answers", name, listed)
    if lost:
        logger.warning(
            "%s: dropped %s from the answer, as only a dropped part binds it", name, ", ".join(lost)
        )
