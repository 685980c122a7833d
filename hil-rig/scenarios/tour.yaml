version: 1
title: A tour of the example cabinet
cabinet: north-throat
steps:
  # This is what `hil-rig demo` runs.
  - note "The interlocking has connected over RaSTA, and has asked each element for its status"
  - expect position W11 normal
  - expect position W21 normal
  - expect aspect S1 stop
  - expect lamps S1 red
  - wait 600ms

  - note "A conventional point, with one NS machine"
  - move W11 reverse
  - expect coils W11 WLR WR_R
  - expect position W11 none
  - expect position W11 reverse within 4s
  - expect lies W11 reverse within 0s
  - expect coils W11 none
  - wait 600ms

  - note "A high-speed point, with MJ81 machines at tongue and frog"
  - move W21 reverse
  - expect coils W21 WLR pMCR fMCR WR_R
  - expect position W21 none
  - expect position W21 reverse within 4s
  - expect lies W21 reverse within 0s
  - expect coils W21 none
  - wait 600ms

  - note "A signal clears"
  - show S1 proceed
  - expect aspect S1 proceed
  - expect lamps S1 green within 0s
  - wait 600ms

  - note "On the cab bus the gateway is ATP 1, and two driver displays share its pair"
  - expect cab-speed S1 150 within 2s
  - expect cab-position W21 reverse within 2s
  - inject dead-station mmi1
  - expect cab-peer mmi2 within 2s
  - expect cab-speed S1 150 within 2s
  - wait 600ms

  - note "A stone in the frog, whose motor pushes on until the time-out"
  - inject obstruction W21 frog
  - move W21 normal
  - expect contact W21 pNKR made within 4s
  - expect movement-failed W21 within 6s
  - expect coils W21 none
  - expect position W21 none
  - expect alarm W21 "frog did not reach normal"
  - wait 600ms

  - note "Both channels of the link are cut, under a clear signal"
  - expect lamps S1 green within 0s
  - inject link-cut ixl
  - expect lamps S1 red within 2.5s
  - expect cab-speed S1 0 within 2s
  - expect connection S1 down
  - repair link-cut ixl
  - expect connection S1 up within 3s
  - expect aspect S1 stop for 600ms

  - note "The daemon gets SIGTERM under a clear signal, and must exit with status 0"
  - show S1 proceed
  - expect aspect S1 proceed
  - daemon stop
  - expect coils S1 none
  - expect lamps S1 red
