"""Questions about what follows: entailment, answers, the precision of an lgg, and proofs."""

from logic_lgg.reasoning.answering import answer
from logic_lgg.reasoning.entailment import Entailment, entails
from logic_lgg.reasoning.explaining import explain
from logic_lgg.reasoning.gain import Precision, precision
from logic_lgg.reasoning.proof import Proof

__all__ = ["Entailment", "Precision", "Proof", "answer", "entails", "explain", "precision"]
