# An example cabinet on two CANopen I/O modules (CiA 401). The point W21 spans both.
# Bring the bus up first, at the bit rate that the modules are set to:
#   ip link set can0 txqueuelen 100 up type can bitrate 125000 restart-ms 100
version: 1
cabinet: south-throat

io:
  # One device for each module. If the gateway falls silent, each drops its own relays in 300 ms.
  # For a serial adapter: interface: slcan, channel: /dev/serial/by-id/..., bitrate: 125000
  tongue: {driver: canopen, channel: can0, node: 5}
  frog: {driver: canopen, channel: can0, node: 6}

links:
  ixl:
    type: rasta
    interlocking: IXL_SOUTH
    local_id: 0x61
    remote_id: 0x60
    channels:
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}

points:
  W21:                        # the loss of either module ends a throw, and stops both motors
    type: mj81-parallel
    link: ixl
    normal_is: right
    move_timeout: 8s
    outputs:                  # lines count from 1: DO1 to DO8 are the module's first byte
      WR_N: tongue/DO1
      WR_R: tongue/DO2
      WLR: tongue/DO3
      pMCR: tongue/DO4
      fMCR: frog/DO1
    inputs:
      WR_N: tongue/DI1
      WR_R: tongue/DI2
      WLR: tongue/DI3
      pMCR: tongue/DI4
      pNKR: tongue/DI5
      pRKR: tongue/DI6
      fMCR: frog/DI1
      fNKR: frog/DI2
      fRKR: frog/DI3

signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: frog/DO5, green: frog/DO6}
    inputs: {red: frog/DI5, yellow: frog/DI6, green: frog/DI7}
