import pytest

from gateway.settings.monitor import MB
from tests.config.files import errors, loaded

HEAD = "version: 1\ncabinet: north\ncab_bus: {port: tty, role: atp1}\n"


def test_the_default_is_loopback(tmp_path):
    assert str(loaded(tmp_path, HEAD).monitor.listen) == "127.0.0.1:9470"


def test_every_key(tmp_path):
    keys = "monitor: {listen: '[::1]:80', hosts: [North.Example.], max_size: 1.5 gb}"
    monitor = loaded(tmp_path, HEAD + keys).monitor
    assert (monitor.listen, monitor.hosts) == (("::1", 80), ("north.example",))
    assert monitor.max_size == 1500 * MB


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("max_size: 200", "is not a size"),
        ("max_size: 9MB", "is not between 10MB and 100GB"),
        ("hosts: ['north:9470']", "is not a host name with no port"),
        ("listen: 9470", "is not like 192.0.2.1:8888"),
        ("host: [north]", "did you mean hosts?"),
    ],
)
def test_a_mistake_is_named_at_its_line(tmp_path, keys, cause):
    (error,) = errors(tmp_path, f"{HEAD}monitor:\n  {keys}")
    assert error.startswith("north.yaml:5: ")
    assert cause in error
