// Requests to the monitor.

const PATIENCE = 8000;

/** The JSON of a route. Throws an error whose message is fit to be shown. */
export async function ask(route, query = {}) {
  let response, text;
  try {
    const address = `private/${route}?${new URLSearchParams(query)}`;
    response = await fetch(address, { signal: AbortSignal.timeout(PATIENCE) });
    text = await response.text();
  } catch {
    throw new Error("the monitor does not answer");
  }
  if (!response.ok) throw new Error(text.trim());
  return JSON.parse(text);
}
