"""The peers' ends of the links on real sockets, for every bench that runs in real time."""
