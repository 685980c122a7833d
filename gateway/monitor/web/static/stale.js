// A status that is no longer live keeps its names and loses its values, so that no view can
// draw an old aspect or end position, however it is styled.

const forget = (things, ...keys) =>
  things?.map((each) => ({ ...each, ...Object.fromEntries(keys.map((key) => [key, null])) }));

const lamps = (owner) => forget(owner.lamps, "lit", "flashing", "reserve");
const contactor = ([end, relay]) => [end, { ...relay, up: null }];

export function withoutValues(status) {
  const bus = status.cab_bus;
  return {
    ...status,
    health: null,
    links: forget(status.links, "ok", "age", "lost_channels"),
    devices: forget(status.devices, "ok"),
    detectors: forget(status.detectors, "ok"),
    blocks: forget(status.blocks, "ok", "cause"),
    alarms: forget(status.alarms, "age"),
    elements: status.elements.map(element),
    cab_bus: bus && { ...bus, ok: null, state: null, peer: null, heard: [] },
  };
}

function element({ name, kind, type, normal_is, combined, control, driven, direction, ...rest }) {
  return {
    name,
    kind,
    type,
    normal_is,
    ok: null,
    established: null,
    state: null,
    outputs: forget(rest.outputs, "on"),
    inputs: forget(rest.inputs, "raw", "made", "age"),
    combined: combined && Object.fromEntries(Object.keys(combined).map((key) => [key, null])),
    control: control && { ...control, detected: null },
    driven,
    direction: direction && Object.fromEntries(Object.entries(direction).map(contactor)),
    machines: forget(rest.machines, "detected", "trailed"),
    lamps: lamps(rest),
    indicators: forget(rest.indicators, "state", "target")?.map((x) => ({ ...x, lamps: lamps(x) })),
    channels: forget(rest.channels, "state"),
    sections: forget(rest.sections, "state"),
  };
}
