from tests.operations.conftest import files  # noqa: F401
