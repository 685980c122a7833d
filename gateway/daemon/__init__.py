"""The one event loop: sockets, timers and drivers around a cabinet."""
