"""Memory counted by objects, which the allocator's slack does not blur."""

import gc
import sys
from types import FunctionType, ModuleType


def weight(root):
    """The bytes of all that an object keeps alive, apart from code."""
    seen, waiting, total = set(), [root], 0
    while waiting:
        each = waiting.pop()
        if id(each) not in seen and not isinstance(each, type | ModuleType | FunctionType):
            seen.add(id(each))
            total += sys.getsizeof(each)
            waiting += gc.get_referents(each)
    return total
