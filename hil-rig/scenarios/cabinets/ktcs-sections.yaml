# Two track sections on the acknowledged link, and one that is slow to pick on RaSTA.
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
  other:
    type: rasta
    interlocking: IXL_2
    local_id: 0x61
    remote_id: 0x60
    channels:
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}

train_detection:
  TDS_1:
    link: ixl
    sections:
      T1: {relay: plant/T1.front}
      T2: {relay: plant/T2.front}
  TDS_2:
    link: other
    debounce: 180ms
    sections:
      T3: {relay: plant/T3.front}
