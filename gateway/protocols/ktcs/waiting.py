"""The telegrams that wait for their turn, on a link that may be slower than the plant."""

from collections import defaultdict, deque
from dataclasses import dataclass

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
            if not self._starts_up(news.element):
                self._urgent.append(entry)

    def take(self, now: int) -> Entry:
        """Every other turn goes by age alone, so that chatter cannot starve a start-up."""
        oldest, urgent = _first(self._all), _first(self._urgent)
        assert oldest
        chosen = urgent if urgent and not self._overtook else oldest
        entry = self._by_element[chosen.news.element][0]
        self._overtook = entry is not oldest
        self._remove(entry)
        if not entry.news.urgent and not self._starts_up(entry.news.element):
            for report in self._by_element[entry.news.element]:
                report.since = now
                self._urgent.append(report)
        return entry

    def _starts_up(self, element: str) -> bool:
        """The peer believes nothing of it yet, so a report that waits behind that has no age."""
        return not all(entry.news.urgent for entry in self._by_element[element])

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
