"""What shows a cabinet to its maintainers. Nothing here can move a point or clear a signal."""
