"""Monotone Datalog evaluated in Python, a set at a time. It saves the way into clingo and out again."""

from logic_lgg.engines.joins.closure import Closure, JoinedClosure, can_join

__all__ = ["Closure", "JoinedClosure", "can_join"]
