import gc

import pytest


@pytest.fixture(scope="module", autouse=True)
def _no_garbage_of_other_modules():
    """Collecting it can take seconds, and would stop a rig that is playing in real time."""
    gc.collect()
    gc.freeze()
