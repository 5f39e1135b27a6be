"""The same short files as for the other questions."""

from tests.reasoning.conftest import file

__all__ = ["file"]
