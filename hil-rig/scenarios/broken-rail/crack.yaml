version: 1
title: A crack raises an alarm and leaves the block open
cabinet: broken-rail
steps:
  - never block 411 closed
  - show S41 proceed
  - inject cracked-rail up 411
  - expect alarm block 411 crack within 50ms
  - expect rbc 411 cracked
  - expect aspect S41 proceed for 500ms
