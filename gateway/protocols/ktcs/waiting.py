"""The telegrams that wait for their turn, on a link that may be slower than the plant."""

from collections import defaultdict, deque
from dataclasses import dataclass
from itertools import islice, takewhile

from gateway.protocols.link import News


@dataclass(eq=False, slots=True)
class Entry:
    telegram: bytes
    news: News
    since: int
    gone: bool = False


class Waiting:
    """Each element's telegrams keep their order, but an element with a report may overtake."""

    def __init__(self) -> None:
        self._count = 0
        self._by_element: dict[str, deque[Entry]] = defaultdict(deque)
        # Both in the order of coming. An entry that is gone is removed when it reaches the front.
        self._all: deque[Entry] = deque()
        self._urgent: deque[Entry] = deque()
        self._overtook = False

    def __len__(self) -> int:
        return self._count

    @property
    def urgent_since(self) -> int | None:
        entry = _first(self._urgent)
        return entry.since if entry else None

    def put(self, telegram: bytes, news: News, now: int) -> None:
        """A state takes the place of one that waits, if that is the same or is only a proof."""
        places = self._places(news)
        kept = [(x.telegram, x.news) for x in places if x.telegram != telegram and not x.news.proof]
        kept.append((telegram, news))
        for place, (its_telegram, its_news) in zip(places, kept, strict=False):
            place.telegram, place.news = its_telegram, its_news
        for place in places[len(kept) :]:
            self._remove(place)
        if len(kept) > len(places):
            entry = Entry(telegram, news, now)
            self._count += 1
            self._by_element[news.element].append(entry)
            self._all.append(entry)
            if news.urgent and not any(x.news.completes for x in self._by_element[news.element]):
                self._urgent.append(entry)

    def take(self, old: int) -> Entry:
        """Every other turn goes by age alone, so that chatter cannot starve a start-up.

        A start-up does not end while a state that came before the time `old` waits behind it.
        """
        oldest, urgent = _first(self._all), _first(self._urgent)
        assert oldest
        chosen = urgent if urgent and not self._overtook else oldest
        own = self._by_element[chosen.news.element]
        if own[0].news.completes:
            states = list(takewhile(lambda each: each.news.topic, islice(own, 1, None)))
            if any(each.since < old for each in states):
                own.insert(len(states), own.popleft())
                for each in states:  # they are now part of the start-up
                    each.news = each.news._replace(urgent=False)
        entry = own[0]
        self._overtook = entry is not oldest
        self._remove(entry)
        if entry.news.completes:
            behind = (x for x in takewhile(lambda x: not x.news.completes, own) if x.news.urgent)
            self._urgent = deque(sorted((*self._urgent, *behind), key=lambda each: each.since))
        return entry

    def _places(self, news: News) -> list[Entry]:
        """Those on the same topic, as far back as the element's last telegram that is no state."""
        places: list[Entry] = []
        for entry in reversed(self._by_element[news.element]) if news.topic else ():
            if not entry.news.topic:
                break
            if entry.news.topic == news.topic:
                places.insert(0, entry)
        return places

    def _remove(self, entry: Entry) -> None:
        entry.gone = True
        self._count -= 1
        self._by_element[entry.news.element].remove(entry)


def _first(entries: deque[Entry]) -> Entry | None:
    while entries and entries[0].gone:
        entries.popleft()
    return entries[0] if entries else None
