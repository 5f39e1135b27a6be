"""What schema.org's JSON-LD context does, as of release 30.0.

The names below are those of the vocabulary at https://schema.org, by its sponsors and the W3C Schema.org
Community Group (CC BY-SA 3.0). A property that does not allow `Text` takes a string for an IRI if it allows
`URL`, and for a date if it allows `Date`. Every other key is just a name in the namespace.
"""

from __future__ import annotations

import re
from typing import Any

from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES

__all__ = ["DATES", "LINKS", "NAMESPACE", "context", "is_context"]

NAMESPACE = "http://schema.org/"
"""The context gives names with `http`, whichever address it is read from."""

_LINKS = """
    acquireLicensePage actionableFeedbackPolicy afterMedia archivedAt associatedDisease beforeMedia
    benefitsSummaryUrl codeRepository colleague colorSwatch constraintProperty contentUrl correctionsPolicy
    discussionUrl diseasePreventionInfo diseaseSpreadStatistics diversityPolicy diversityStaffingReport
    documentation downloadUrl duringMedia embedUrl ethicsPolicy gameLocation gettingTestedInfo
    hasGS1DigitalLink hasMap hasMolecularFunction healthPlanMarketingUrl image inCodeSet inDefinedTermSet
    installUrl isBasedOn isBasedOnUrl isInvolvedInBiologicalProcess isLocatedInSubcellularLocation isPartOf
    labelDetails layoutImage license logo mainEntityOfPage map maps masthead merchantReturnLink
    missionCoveragePrioritiesPolicy newsUpdatesAndGuidelines noBylinesPolicy originalMediaLink paymentUrl
    prescribingInfo publicTransportClosuresInfo publishingPrinciples quarantineGuidelines relatedLink
    replyToUrl sameAs schoolClosuresInfo screenshot sdLicense season serviceUrl significantLink
    significantLinks speakable target targetUrl thumbnailUrl tourBookingPage trackingUrl travelBans
    unnamedSourcesPolicy url usageInfo verificationFactCheckingPolicy webFeed
"""
_DATES = """
    applicationStartDate auditDate availabilityEnds availabilityStarts birthDate commentTime dateCreated
    dateDeleted dateIssued dateModified datePosted datePublished dateRead dateVehicleFirstRegistered
    deathDate dissolutionDate endDate exceptDate expectedArrivalFrom expectedArrivalUntil expires
    foundingDate guidelineDate lastReviewed legislationDate legislationDateOfApplicability
    legislationDateVersion merchantReturnDays modelDate observationDate orderDate paymentDueDate
    previousStartDate priceValidUntil productionDate purchaseDate releaseDate scheduledPaymentDate
    scheduledTime sdDatePublished startDate uploadDate validFrom validThrough validUntil vehicleModelDate
"""
LINKS = frozenset(_LINKS.split())
DATES = frozenset(_DATES.split())

_PREFIXES = {
    name: WELL_KNOWN_PREFIXES[name]
    for name in ("schema", "rdf", "rdfs", "xsd", "owl", "dc", "dcat", "dct", "foaf", "prov", "sh", "skos")
} | {
    "bibo": "http://purl.org/ontology/bibo/",
    "brick": "https://brickschema.org/schema/Brick#",
    "csvw": "http://www.w3.org/ns/csvw#",
    "dcam": "http://purl.org/dc/dcam/",
    "dcmitype": "http://purl.org/dc/dcmitype/",
    "dcterms": "http://purl.org/dc/terms/",
    "dctype": "http://purl.org/dc/dcmitype/",
    "doap": "http://usefulinc.com/ns/doap#",
    "eli": "http://data.europa.eu/eli/ontology#",
    "gs1": "https://ref.gs1.org/voc/",
    "hydra": "http://www.w3.org/ns/hydra/core#",
    "mo": "http://purl.org/ontology/mo/",
    "odrl": "http://www.w3.org/ns/odrl/2/",
    "og": "http://ogp.me/ns#",
    "org": "http://www.w3.org/ns/org#",
    "prof": "http://www.w3.org/ns/dx/prof/",
    "qb": "http://purl.org/linked-data/cube#",
    "snomed": "http://purl.bioontology.org/ontology/SNOMEDCT/",
    "sosa": "http://www.w3.org/ns/sosa/",
    "ssn": "http://www.w3.org/ns/ssn/",
    "time": "http://www.w3.org/2006/time#",
    "vann": "http://purl.org/vocab/vann/",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "void": "http://rdfs.org/ns/void#",
}
_ADDRESS = re.compile(
    r"(?i)(?:https?:)?(?://)?(?:www\.)?schema\.org/*#?"
    r"(?:docs/jsonldcontext\.json(?:ld)?|version/(?:latest|[\d.]+)/(?:schemaorgcontext\.jsonld)?)?"
)


def is_context(url: str) -> bool:
    """
    >>> is_context("http://www.schema.org/"), is_context("https://schema.org.example/")
    (True, False)
    """
    return _ADDRESS.fullmatch(url.strip()) is not None


def context(document: str) -> dict[str, Any]:
    """Only with the properties that a document has, since it may name the context many thousand times."""
    keys = set(re.findall(r'"(\w+)"\s*:', document))
    types = dict.fromkeys(keys & LINKS, "@id") | dict.fromkeys(keys & DATES, NAMESPACE + "Date")
    terms = {key: {"@id": NAMESPACE + key, "@type": types[key]} for key in sorted(types)}
    return _PREFIXES | {"@vocab": NAMESPACE, "id": "@id", "type": "@type", "HTML": "rdf:HTML"} | terms
