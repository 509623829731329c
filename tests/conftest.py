import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=30,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("POSYDON_REFERENCE_DATA")
    if not folder:
        pytest.skip("POSYDON_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder).resolve()
