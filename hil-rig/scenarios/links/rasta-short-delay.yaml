version: 1
title: A short delay only makes RaSTA slower
cabinet: north-throat
steps:
  - never connection S1 down
  - inject link-delay ixl 200ms
  - show S1 caution
  - never coil S1 yellow on for 100ms
  - expect aspect S1 caution within 500ms for 2s
