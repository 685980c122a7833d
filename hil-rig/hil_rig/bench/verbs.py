"""What a family of the bench's verbs may ask of the bench that it is part of."""

from abc import ABC, abstractmethod
from typing import TypeVar

from gateway.protocols.sci.messages import Message
from gateway.settings.cabinet import CabinetSettings
from hil_rig.bench.field import Field

M = TypeVar("M", bound=Message)


class Verbs(ABC):
    settings: CabinetSettings
    _field: Field

    @property
    @abstractmethod
    def now(self) -> int: ...

    @abstractmethod
    def command(self, element: str, message: Message) -> None: ...

    @abstractmethod
    def latest(self, element: str, kind: type[M]) -> M | None: ...
