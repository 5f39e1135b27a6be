"""For each shipped rule: a graph, triples that only this rule gives, and the rules that must be off for that.

The standards' rules overlap: scm-eqc1 and cax-sco together do all that cax-eqc1 does. The third part of a
case names the rules that would stand in, and the test switches them off in both of its runs.
"""


def listed(*elements):
    cells = [f"l{index}" for index in range(len(elements))]
    rests = [*cells[1:], "rdf:nil"]
    return ". ".join(map("{0} rdf:first {1}. {0} rdf:rest {2}".format, cells, elements, rests))


def on(restriction, property, kind, value):
    return f"{restriction} owl:onProperty {property}. {restriction} owl:{kind} {value}"


SHARED = {
    "rdfs2": ("p rdfs:domain C. s p o", "s a C"),
    "rdfs3": ("p rdfs:range C. s p o", "o a C"),
    "rdfs5": ("p rdfs:subPropertyOf q. q rdfs:subPropertyOf r", "p rdfs:subPropertyOf r"),
    "rdfs7": ("p rdfs:subPropertyOf q. s p o", "s q o"),
    "rdfs9": ("C rdfs:subClassOf D. s a C", "s a D"),
    "rdfs11": ("C rdfs:subClassOf D. D rdfs:subClassOf E", "C rdfs:subClassOf E"),
}

RDFS_CORE = SHARED | {
    "ext1": ("p rdfs:domain C. C rdfs:subClassOf D", "p rdfs:domain D"),
    "ext2": ("p rdfs:range C. C rdfs:subClassOf D", "p rdfs:range D"),
    "ext3": ("p rdfs:subPropertyOf q. q rdfs:domain C", "p rdfs:domain C"),
    "ext4": ("p rdfs:subPropertyOf q. q rdfs:range C", "p rdfs:range C"),
}

RDF = {
    "rdfD1": ('s p "x". s q "y"@en', "p hasValueOf xsd:string. q hasValueOf rdf:langString"),
    "rdfD2": ("s p o", "p a rdf:Property"),
    "rdf-axioms": ("s p o", "rdf:nil a rdf:List. rdf:value a rdf:Property"),
    "rdf-containers": ("s p rdf:_7", "rdf:_1 a rdf:Property. rdf:_7 a rdf:Property"),
}

RDFS = SHARED | {
    "rdfD1": RDF["rdfD1"],
    "rdfD2": RDF["rdfD2"],
    "rdf-axioms": ("s p o", "rdf:nil a rdf:List"),
    "rdf-containers": (*RDF["rdf-containers"], "rdfs-containers"),
    "rdfs1": ("s p o", "xsd:string a rdfs:Datatype. rdf:langString a rdfs:Datatype"),
    "rdfs4a": ("s p o", "s a rdfs:Resource"),
    "rdfs4b": ("s p o", "o a rdfs:Resource"),
    "rdfs6": ("p a rdf:Property", "p rdfs:subPropertyOf p"),
    "rdfs8": ("C a rdfs:Class", "C rdfs:subClassOf rdfs:Resource"),
    "rdfs10": ("C a rdfs:Class", "C rdfs:subClassOf C"),
    "rdfs12": ("s rdf:_2 o", "rdf:_2 rdfs:subPropertyOf rdfs:member. s rdfs:member o"),
    "rdfs13": ("D a rdfs:Datatype", "D rdfs:subClassOf rdfs:Literal"),
    "rdfs-axioms": ("C rdfs:subClassOf D. b a rdf:Bag", "C a rdfs:Class. b a rdfs:Container"),
    "rdfs-containers": (
        "s p rdf:_7",
        "rdf:_1 rdfs:range rdfs:Resource. rdf:_7 a rdfs:ContainerMembershipProperty",
    ),
}

ONE = '"1"^^xsd:nonNegativeInteger'
TWO_VALUES = "s a R. s p x. s p y"
INTERSECTION = f"C owl:intersectionOf l0. {listed('D', 'E', 'F')}"
UNION = f"C owl:unionOf l0. {listed('D', 'E', 'F')}"
ENUMERATION = f"C owl:oneOf l0. {listed('x', 'y')}"
CHAIN = f"p owl:propertyChainAxiom l0. {listed('q', 'r', 'q')}"
KEY = f"C owl:hasKey l0. {listed('p', 'q')}. x a C. y a C"
QUALIFIED = f"{on('R', 'p', 'maxQualifiedCardinality', ONE)}. {TWO_VALUES}"
SUBCLASS, SUBPROPERTY = "C rdfs:subClassOf D", "p rdfs:subPropertyOf q"

OWL_RL = {
    "list-cells": (ENUMERATION, "x a C. y a C"),
    "list-members": (ENUMERATION, "x a C. y a C"),
    "restrictions": (f"{on('R', 'p', 'hasValue', 'o')}. s a R", "s p o"),
    "cardinality-one": (
        on("R", "p", "maxCardinality", '"1"^^xsd:integer') + f". {TWO_VALUES}",
        "x owl:sameAs y",
    ),
    "eq-ref": ("s p o", "s owl:sameAs s. p owl:sameAs p. o owl:sameAs o"),
    "eq-sym": ("x owl:sameAs y", "y owl:sameAs x", "eq-ref"),
    "eq-trans": ("x owl:sameAs y. y owl:sameAs z", "x owl:sameAs z", "eq-rep-s eq-rep-o"),
    "eq-rep-s": ("s owl:sameAs t. s p o", "t p o"),
    "eq-rep-p": ("p owl:sameAs q. s p o", "s q o"),
    "eq-rep-o": ("o owl:sameAs t. s p o", "s p t"),
    "prp-ap": ("s p o", "rdfs:label a owl:AnnotationProperty. owl:incompatibleWith a owl:AnnotationProperty"),
    "prp-dom": SHARED["rdfs2"],
    "prp-rng": SHARED["rdfs3"],
    "prp-fp": ("p a owl:FunctionalProperty. s p x. s p y", "x owl:sameAs y"),
    "prp-ifp": ("p a owl:InverseFunctionalProperty. x p o. y p o", "x owl:sameAs y"),
    "prp-symp": ("p a owl:SymmetricProperty. s p o", "o p s"),
    "prp-trp": ("p a owl:TransitiveProperty. w p x. x p y. y p z", "w p y. w p z"),
    "prp-spo1": SHARED["rdfs7"],
    "prp-spo2": (f"{CHAIN}. w q x. x r y. y q z", "w p z"),
    "prp-eqp1": ("p owl:equivalentProperty q. s p o", "s q o", "scm-eqp1"),
    "prp-eqp2": ("p owl:equivalentProperty q. s q o", "s p o", "scm-eqp1"),
    "prp-inv1": ("p owl:inverseOf q. s p o", "o q s"),
    "prp-inv2": ("p owl:inverseOf q. s q o", "o p s"),
    "prp-key": (f"{KEY}. x p u. y p u. x q v. y q v", "x owl:sameAs y"),
    "cls-thing": ("s p o", "owl:Thing a owl:Class"),
    "cls-nothing1": ("s p o", "owl:Nothing a owl:Class"),
    "cls-int1": (f"{INTERSECTION}. s a D. s a E. s a F", "s a C"),
    "cls-int2": (f"{INTERSECTION}. s a C", "s a D. s a E. s a F", "scm-int"),
    "cls-uni": (f"{UNION}. x a D. y a F", "x a C. y a C", "scm-uni"),
    "cls-svf1": (f"{on('R', 'p', 'someValuesFrom', 'C')}. s p o. o a C", "s a R"),
    "cls-svf2": (f"{on('R', 'p', 'someValuesFrom', 'owl:Thing')}. s p o", "s a R"),
    "cls-avf": (f"{on('R', 'p', 'allValuesFrom', 'C')}. s a R. s p o", "o a C"),
    "cls-hv1": (f"{on('R', 'p', 'hasValue', 'o')}. s a R", "s p o"),
    "cls-hv2": (f"{on('R', 'p', 'hasValue', 'o')}. s p o", "s a R"),
    "cls-maxc2": (f"{on('R', 'p', 'maxCardinality', ONE)}. {TWO_VALUES}", "x owl:sameAs y"),
    "cls-maxqc3": (f"{QUALIFIED}. R owl:onClass C. x a C. y a C", "x owl:sameAs y"),
    "cls-maxqc4": (f"{QUALIFIED}. R owl:onClass owl:Thing", "x owl:sameAs y"),
    "cls-oo": (ENUMERATION, "x a C. y a C"),
    "cax-sco": SHARED["rdfs9"],
    "cax-eqc1": ("C owl:equivalentClass D. s a C", "s a D", "scm-eqc1"),
    "cax-eqc2": ("C owl:equivalentClass D. s a D", "s a C", "scm-eqc1"),
    "scm-cls": (
        "C a owl:Class",
        "C rdfs:subClassOf C. C owl:equivalentClass C. "
        "C rdfs:subClassOf owl:Thing. owl:Nothing rdfs:subClassOf C",
    ),
    "scm-sco": SHARED["rdfs11"],
    "scm-eqc1": ("C owl:equivalentClass D", f"{SUBCLASS}. D rdfs:subClassOf C"),
    "scm-eqc2": (f"{SUBCLASS}. D rdfs:subClassOf C", "C owl:equivalentClass D"),
    "scm-op": ("p a owl:ObjectProperty", "p rdfs:subPropertyOf p. p owl:equivalentProperty p"),
    "scm-dp": ("p a owl:DatatypeProperty", "p rdfs:subPropertyOf p. p owl:equivalentProperty p"),
    "scm-spo": SHARED["rdfs5"],
    "scm-eqp1": ("p owl:equivalentProperty q", f"{SUBPROPERTY}. q rdfs:subPropertyOf p"),
    "scm-eqp2": (f"{SUBPROPERTY}. q rdfs:subPropertyOf p", "p owl:equivalentProperty q"),
    "scm-dom1": RDFS_CORE["ext1"],
    "scm-dom2": RDFS_CORE["ext3"],
    "scm-rng1": RDFS_CORE["ext2"],
    "scm-rng2": RDFS_CORE["ext4"],
    "scm-int": (INTERSECTION, "C rdfs:subClassOf D. C rdfs:subClassOf E. C rdfs:subClassOf F"),
    "scm-uni": (UNION, "D rdfs:subClassOf C. E rdfs:subClassOf C. F rdfs:subClassOf C"),
} | {
    name: (f"{on('R', 'p', kind, 'C')}. {on('T', property, kind, value)}. {hierarchy}", conclusion)
    for name, kind, property, value, hierarchy, conclusion in [
        ("scm-hv", "hasValue", "q", "C", SUBPROPERTY, "R rdfs:subClassOf T"),
        ("scm-svf1", "someValuesFrom", "p", "D", SUBCLASS, "R rdfs:subClassOf T"),
        ("scm-svf2", "someValuesFrom", "q", "C", SUBPROPERTY, "R rdfs:subClassOf T"),
        ("scm-avf1", "allValuesFrom", "p", "D", SUBCLASS, "R rdfs:subClassOf T"),
        ("scm-avf2", "allValuesFrom", "q", "C", SUBPROPERTY, "T rdfs:subClassOf R"),
    ]
}

CASES = {"simple": {}, "rdfs-core": RDFS_CORE, "rdf": RDF, "rdfs": RDFS, "owl-rl": OWL_RL}

NEAR_MISSES = {
    "one class of three missing": (f"{INTERSECTION}. s a D. s a F", "s a C"),
    "chain in another order": (f"{CHAIN}. w q x. x q y. y r z", "w p z. w p y. x p z"),
    "last key differs": (f"{KEY}. x p u. y p u. x q v. y q w", "x owl:sameAs y"),
    "first key differs": (f"{KEY}. x p u. y p w. x q v. y q v", "x owl:sameAs y"),
    "key outside its class": (f"{KEY}. x p u. z p u. x q v. z q v", "x owl:sameAs z"),
    "list without an end": ("C owl:unionOf l. l rdf:first D. l rdf:rest m. s a D", "s a C"),
    "circular list": ("C owl:oneOf l. l rdf:first x. l rdf:rest l", "x a C"),
    "cardinality two": (
        on("R", "p", "maxCardinality", '"2"^^xsd:integer') + f". {TWO_VALUES}",
        "x owl:sameAs y",
    ),
    "value outside the class": (f"{QUALIFIED}. R owl:onClass C. x a C", "x owl:sameAs y"),
}
