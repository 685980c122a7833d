import pytest

from tests.monitor.feeds import Site


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path)
    yield site
    site.recorder.close()
