"""Faults planted in `common` and in the way for similar inputs are caught with the default cases."""

import pytest

from logic_lgg.generalize import differences
from tests.tasks.verify.test_faults import caught


@pytest.mark.heavy
def test_a_common_that_drops_a_link_back_from_a_constant(edited):
    rules = edited("common.lp", "about(O), final(S, P, O).", "about(O), final(S, P, O), incoming.")
    assert "'no-answer-gained'" in caught("common-pruning", rules_dir=rules).reason


def test_a_reduction_that_keeps_only_what_is_aligned(monkeypatch):
    monkeypatch.setattr(differences._Sides, "needed_parts", lambda *_: [])
    assert "'same-lgg'" in caught("nearly-the-same").reason
