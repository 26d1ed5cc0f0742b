import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def external_data():
    """A folder of large reference cases and real data that the repository cannot hold."""
    folder = os.environ.get("FAIRSPREAD_TEST_DATA")
    if not folder:
        pytest.skip("FAIRSPREAD_TEST_DATA is not set")
    return Path(folder).resolve()
