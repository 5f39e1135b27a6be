"""What `common` gives at `--timeout`, at `--max-triples` and at Ctrl-C."""

import signal
import time

import pytest

from logic_lgg import Interrupted, LimitError, Reasoner
from logic_lgg.stores import store as data
from logic_lgg.tasks.common import task, whole
from tests.tasks.common.support import FILMS, REASONER, THREE, common

WIDE = " ".join(f":{x} :p :{x}{i} . :{x}{i} :q :n{i}, :m{i + (x == 'a')} ." for x in "ab" for i in range(6))


def test_a_limit_gives_the_depth_before_or_no_answer(caplog):
    result = common(WIDE, reasoner=Reasoner(max_triples=10))
    assert (result.depth, result.stats["depth"], len(result), result.minimal) == (1, 1, 1, True)
    assert "depth 2 was not finished" in caplog.text and "Most come from :p" in caplog.text
    with pytest.raises(LimitError, match="depth 1 was not finished: the cover would have 36 triples"):
        common(WIDE, reasoner=Reasoner(max_triples=10), prune="none")
    assert common(WIDE, reasoner=Reasoner(max_triples=10), greedy=True).depth == 1
    with pytest.raises(LimitError, match="--timeout 0 ran out"):
        common(WIDE, timeout=0)


def test_a_cover_beyond_the_memory_is_not_begun(monkeypatch):
    monkeypatch.setattr("logic_lgg.generalize.cover._BYTES_PER_TRIPLE", 10**15)
    with pytest.raises(LimitError, match=r"depth 1 was not finished: .* GB of memory, .* Try --greedy"):
        common(WIDE)


def test_ctrl_c_gives_the_deepest_finished_result_with_its_matches(monkeypatch):
    def chained(links, roots, reach, *arguments, real=whole.chained, **options):
        if reach.depth == 3:
            signal.raise_signal(signal.SIGINT)
        return real(links, roots, reach, *arguments, **options)

    monkeypatch.setattr(whole, "chained", chained)
    with pytest.raises(Interrupted) as caught:
        REASONER.common(*FILMS, resources=THREE[:2], depth=5, matches=True)
    result = caught.value.result
    assert "depth 2 of 5" in result.status
    assert result.serialize() == REASONER.common(*FILMS, resources=THREE[:2], matches=True).serialize()


@pytest.fixture
def spend(monkeypatch):
    """Makes a function take so many seconds, on a clock that otherwise stands still."""
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])

    def slow(owner, name, seconds):
        real = getattr(owner, name)

        def slowed(*arguments, **options):
            now[0] += seconds
            return real(*arguments, **options)

        monkeypatch.setattr(owner, name, slowed)

    return slow


@pytest.mark.parametrize(("loading", "depth"), [(0, 2), (57, 1), (1000, 1)])
def test_loading_counts_against_the_timeout_but_depth_1_is_still_tried(loading, depth, spend):
    spend(task, "open_store", loading)
    spend(whole, "chained", 2)
    result = REASONER.common(*FILMS, resources=THREE[:2], matches=True)
    assert (result.depth, result.minimal, result.stats["all_matches"]) == (depth, True, True)


def test_a_late_depth_1_gets_only_a_moment(spend):
    spend(task, "open_store", 1000)
    spend(whole, "chained", 6)
    with pytest.raises(LimitError, match="depth 1 was not finished: --timeout 60 ran out"):
        REASONER.common(*FILMS, resources=THREE)


@pytest.mark.parametrize(("matching", "heading"), [(5, "matches: 1"), (15, "matches: at least 0")])
def test_the_matches_share_the_timeout(matching, heading, spend):
    spend(whole, "chained", 25)
    spend(data, "fitting", matching)
    result = REASONER.common(*FILMS, resources=THREE[:2], matches=True)
    assert (result.depth, result.stats["seconds"]) == (1, 50 + matching)
    assert f"\n{heading}\n" in result.serialize("text") and f"\n# {heading}\n" in result.serialize()
    assert REASONER.common(*FILMS, resources=THREE[:2]).depth == 2


def test_ctrl_c_among_the_matches_keeps_the_result(monkeypatch):
    def fitting(*arguments, real=data.fitting):
        signal.raise_signal(signal.SIGINT)
        return real(*arguments)

    monkeypatch.setattr(data, "fitting", fitting)
    with pytest.raises(KeyboardInterrupt) as caught:
        REASONER.common(*FILMS, resources=THREE[:2], matches=True)
    assert (len(caught.value.result), caught.value.result.stats["all_matches"]) == (5, False)


def test_advice_leaves_out_the_options_that_are_on(caplog):
    caplog.set_level("INFO", "logic_lgg")
    with pytest.raises(LimitError, match="Try a longer one, --top 10, --only or --ignore"):
        common(WIDE, timeout=0, greedy=True)
    common(":a :p 1 . :b :q 1 .", incoming=True)
    common(":a :p 1 . :b :p 1 .", ignore=":p")
    assert [message.partition("nothing in common")[2] for message in caplog.messages] == [
        "; --any-property may find something",
        " in the properties that --only and --ignore leave",
    ]
