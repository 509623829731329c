import pytest

from tests.ingest.loading import Loader, new_database


@pytest.fixture(scope="session")
def memory_database():
    with new_database() as db:
        yield db


@pytest.fixture
def load(memory_database, tmp_path):
    return Loader(memory_database, tmp_path)
