"""The server of the engines' tests."""

from tests.engines.conftest import database_url

__all__ = ["database_url"]
