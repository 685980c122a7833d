# An example cabinet on a Raspberry Pi's header: an NS point, a signal and the cab bus.
# docs/deployment.md has its wiring and the steps for commissioning it.
version: 1
cabinet: east-siding

io:
  pi:
    driver: gpiod
    chip: pinctrl-bcm2711     # a Pi 4. A Pi 5 has pinctrl-rp1, an older one pinctrl-bcm2835
    active_low:
      # The relay board picks on a low level. A Pi pulls these pins up at power-on, so none picks.
      [GPIO4, GPIO5, GPIO6, GPIO7, GPIO8,
      # A made contact lights an optocoupler, which pulls its pin low. A broken wire reads as open.
       GPIO12, GPIO13, GPIO16, GPIO19, GPIO20, GPIO22, GPIO23, GPIO24]

# For the watchdog relay that feeds every coil. It should hold for 500 ms after a rising edge.
dead_man: {output: pi/GPIO26, period: 200ms}

links:
  ixl:
    type: rasta
    interlocking: IXL_EAST
    local_id: 0x61
    remote_id: 0x60
    channels:                 # as given, for the bench. On site: this Pi's and the interlocking's
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}

points:
  W11:
    type: ns
    link: ixl
    normal_is: left
    outputs: {WR_N: pi/GPIO4, WR_R: pi/GPIO5, WLR: pi/GPIO6}
    inputs: {WR_N: pi/GPIO12, WR_R: pi/GPIO13, WLR: pi/GPIO16, NKR: pi/GPIO19, RKR: pi/GPIO20}

signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: pi/GPIO7, green: pi/GPIO8}
    inputs: {red: pi/GPIO22, yellow: pi/GPIO23, green: pi/GPIO24}

cab_bus:
  port: /dev/serial/by-id/usb-FTDI_A1-if00-port0   # `ls /dev/serial/by-id` gives your adapter's
  role: atp1
  signals:
    S1: {stop: 0, caution: 45, proceed: 150}
  points: [W11]
