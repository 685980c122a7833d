# An example bench: the cabinet etc/pi-relay-board.yaml, wired to a CANopen module that belongs to
# the rig. The rig runs on the gateway's own Pi. docs/physical-bench.md has the parts and the diagram.
version: 1
cabinet: pi-relay-board       # a shipped example, or the path of a copy of the gateway's file

io:                           # the rig's own devices, with the keys of a cabinet's `io`
  box: {driver: canopen, channel: can0, node: 10}

reads:                        # each output of the gateway, and the rig's input that reads it
  pi/GPIO4: box/DI1           # W11 WR_N
  pi/GPIO5: box/DI2           # W11 WR_R
  pi/GPIO6: box/DI3           # W11 WLR
  pi/GPIO7: box/DI4           # S1 yellow
  pi/GPIO8: box/DI5           # S1 green
  pi/GPIO26: box/DI6          # the dead-man's beat

drives:                       # each input of the gateway, and the rig's output that drives it
  pi/GPIO12: box/DO1          # W11 WR_N
  pi/GPIO13: box/DO2          # W11 WR_R
  pi/GPIO16: box/DO3          # W11 WLR
  pi/GPIO19: box/DO4          # W11 NKR
  pi/GPIO20: box/DO5          # W11 RKR
  pi/GPIO22: box/DO6          # S1 red
  pi/GPIO23: box/DO7          # S1 yellow
  pi/GPIO24: box/DO8          # S1 green

cab_bus:
  port: /dev/serial/by-id/usb-FTDI_B2-if00-port0   # the rig's adapter, not the gateway's
