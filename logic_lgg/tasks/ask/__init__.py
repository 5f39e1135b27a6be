"""A user's clingo program over the inputs and their lggs."""

from logic_lgg.tasks.ask.asking import ask
from logic_lgg.tasks.ask.shown import Shown

__all__ = ["Shown", "ask"]
