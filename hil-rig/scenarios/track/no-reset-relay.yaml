version: 1
title: No command clears a track circuit
cabinet: track-sections
steps:
  - occupy T102
  - expect occupancy T102 occupied within 50ms
  - never occupancy T102 vacant
  - force-clear T102 unconditional
  - expect rejected T102 operational within 100ms
