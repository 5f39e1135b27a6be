"""`precision` on lubm8, for the three pairs of LUBM queries whose lggs are too general to count at once."""

from benchmarks import DATA, Case, logic_lgg, lubm

__all__ = ["CASES"]

CASES = [
    Case(
        f"precision-{one}-{other}",
        logic_lgg(
            "precision",
            *(DATA / f"lubm/queries/{name}.rq" for name in (one, other)),
            *("--ontology", DATA / "lubm/ontology.owl", "--data", lubm()),
        ),
        f"precision of LUBM {one} and {other} on lubm8",
        seconds=5,
        expect={"answers_without": without, "answers_with": informed},
    )
    for one, other, without, informed in [
        ("q6", "q7", 131_924, 47_268),
        ("q3", "q6", 8_348_220, 613_130),
        ("q3", "q7", 39_037, 26_732),
    ]
]
