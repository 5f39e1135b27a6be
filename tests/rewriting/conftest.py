from tests.tasks.conftest import file  # noqa: F401
