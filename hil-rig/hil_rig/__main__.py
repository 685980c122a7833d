"""`python -m hil_rig`, the same as `hil-rig`."""

from hil_rig.cli import main

raise SystemExit(main())
