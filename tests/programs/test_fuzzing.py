import pytest

from tests.programs.fuzzing import damaged, made_up, search
from tests.support import sampled


@pytest.mark.heavy
@pytest.mark.parametrize("make", sampled([made_up, damaged]))
def test_only_placed_errors_escape_and_accepted_rules_run(make, tmp_path):
    assert 5 < search(make, seed=0, count=300, folder=tmp_path) < 290
