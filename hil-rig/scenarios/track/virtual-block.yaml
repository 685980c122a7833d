version: 1
title: A section without a relay is never vacant
cabinet: track-sections
steps:
  - never occupancy V103 vacant
  - expect occupancy V103 occupied
