# Track sections with a slow-to-pick debounce, on the acknowledged link.
version: 1
cabinet: ktcs-sections

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: ktcs
    interlocking: IXL
    listen: "127.0.0.1:5000"
    allow: [127.0.0.1]

train_detection:
  TDS_1:
    link: ixl
    sections:
      T1: {relay: plant/T1.front}
      T2: {relay: plant/T2.front}
  TDS_2:
    link: ixl
    debounce: 180ms
    sections:
      T3: {relay: plant/T3.front}
