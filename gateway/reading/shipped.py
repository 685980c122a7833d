"""Where the example cabinets and the shipped types are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent

ETC: Path = _PACKAGE / "etc" if (_PACKAGE / "etc").is_dir() else _PACKAGE.parent / "etc"
"""Inside the package when installed from a wheel, and beside it in a checkout."""
