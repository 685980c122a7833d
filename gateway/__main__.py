"""`python -m gateway`, the same as `fieldgate`."""

from gateway.cli import main

raise SystemExit(main())
