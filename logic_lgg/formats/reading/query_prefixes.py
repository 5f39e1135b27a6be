"""The prefixes that a query need not declare: well-known ones, and those of DBpedia and Wikidata."""

from __future__ import annotations

from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES

__all__ = ["ENGINE_NAMESPACES", "predeclared"]

_DBPEDIA = {
    "bif": "bif:",
    "category": "http://dbpedia.org/resource/Category:",
    "dbpedia": "http://dbpedia.org/resource/",
    "dbpedia-owl": "http://dbpedia.org/ontology/",
    "dbpprop": "http://dbpedia.org/property/",
    "dbt": "http://dbpedia.org/resource/Template:",
    "dcterms": "http://purl.org/dc/terms/",
    "freebase": "http://rdf.freebase.com/ns/",
    "geonames": "http://www.geonames.org/ontology#",
    "georss": "http://www.georss.org/georss/",
    "gr": "http://purl.org/goodrelations/v1#",
    "sioc": "http://rdfs.org/sioc/ns#",
    "sql": "sql:",
    "umbel-rc": "http://umbel.org/umbel/rc/",
    "vcard": "http://www.w3.org/2001/vcard-rdf/3.0#",
    "void": "http://rdfs.org/ns/void#",
    "wikidata": "http://www.wikidata.org/entity/",
}
_WIKIDATA = {
    "bd": "http://www.bigdata.com/rdf#",
    "bds": "http://www.bigdata.com/rdf/search#",
    "cc": "http://creativecommons.org/ns#",
    "gas": "http://www.bigdata.com/rdf/gas#",
    "hint": "http://www.bigdata.com/queryHints#",
    "mwapi": "https://www.mediawiki.org/ontology#API/",
    "mediawiki": "https://www.mediawiki.org/ontology#",
    "ontolex": "http://www.w3.org/ns/lemon/ontolex#",
    "wikibase": "http://wikiba.se/ontology#",
} | {
    name: f"http://www.wikidata.org/{path}/"
    for name, path in {
        "p": "prop",
        "pq": "prop/qualifier",
        "pqn": "prop/qualifier/value-normalized",
        "pqv": "prop/qualifier/value",
        "pr": "prop/reference",
        "prn": "prop/reference/value-normalized",
        "prv": "prop/reference/value",
        "ps": "prop/statement",
        "psn": "prop/statement/value-normalized",
        "psv": "prop/statement/value",
        "wdata": "wiki/Special:EntityData",
        "wdno": "prop/novalue",
        "wdref": "reference",
        "wds": "entity/statement",
        "wdtn": "prop/direct-normalized",
        "wdv": "value",
    }.items()
}
_PREDECLARED = {**_DBPEDIA, **_WIKIDATA, **WELL_KNOWN_PREFIXES}

_GEOSPARQL = "http://www.opengis.net/ont/geosparql#"
_WGS84_NAMES = {"lat", "long", "alt", "lat_long", "location", "geometry", "Point", "SpatialThing"}

ENGINE_NAMESPACES = (
    "<bif:",
    "<http://www.openlinksw.com/schemas/bif#",
    "<http://www.bigdata.com/queryHints#",
    "<http://www.bigdata.com/rdf/search#",
)
"""A pattern with such a property is an instruction to Virtuoso or Blazegraph, and matches no triple."""


def predeclared(prefix: str, local: str) -> str | None:
    # DBpedia and Wikidata mean different vocabularies by geo:, which have no name in common.
    return _GEOSPARQL if prefix == "geo" and local not in _WGS84_NAMES else _PREDECLARED.get(prefix)
