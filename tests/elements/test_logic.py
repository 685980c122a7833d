import pytest

from gateway.cabinet.alarms import in_words
from gateway.elements.fault import Fault, Trouble, metered
from gateway.elements.logic import AllOf, AnyOf, Not, made, released


@pytest.mark.parametrize(
    ("a", "b", "series", "parallel"),
    [(True, True, True, True), (True, False, False, True), (False, False, False, False)],
)
def test_contacts_in_series_and_in_parallel(a, b, series, parallel):
    contacts = {"a": a, "b": b}
    assert made(AllOf(("a", "b")), contacts) is series
    assert made(AnyOf(("a", "b")), contacts) is parallel
    assert made(Not(AllOf(("a", "b"))), contacts) is not series


@pytest.mark.parametrize("circuit", ["a", Not("a"), AllOf(("a", "b")), AnyOf(("a", "b"))])
@pytest.mark.parametrize("b", [True, False])
def test_an_unreadable_contact_proves_neither_up_nor_down(circuit, b):
    contacts = {"a": None, "b": b}
    assert made(circuit, contacts) is None
    assert not released(circuit, contacts)


def test_one_open_contact_does_not_prove_a_series_circuit_released():
    relay = AllOf(("front", Not("back")))
    assert not released(relay, {"front": False, "back": False})
    assert released(relay, {"front": False, "back": True})


def test_each_contact_is_described_once():
    contacts = {"a": True, "b": False, "c": None}
    seen = metered(contacts, AllOf(("a", "b")), Not("a"), "c")
    assert in_words(Fault(Trouble.NOT_ENABLED, seen=seen)) == "a made, b open, c unreadable"
