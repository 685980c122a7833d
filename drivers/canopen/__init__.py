"""CiA 401 digital I/O modules. Only `driver`, `station`, `port` and `slcan` do I/O."""
