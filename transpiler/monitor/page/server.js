// Requests to the monitor's server, which passes them on to the PLC.

/** @typedef {{rows?: string[][], error?: string}} Reply */

const PATIENCE_MS = 10_000;

/**
 * @param {string} path
 * @param {unknown} body
 * @param {AbortSignal} signal
 */
async function post(path, body, signal) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, { ...request, signal }).catch(() => {
    throw new Error("The monitor does not answer. If stc was started again, open the new address that it printed.");
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response;
}

/**
 * @param {string} sources the hash of a PLC's sources, for which the server then looks on the disk
 * @returns {Promise<import("./types.js").Project>}
 */
export async function loadProject(sources = "") {
  return (await fetch(sources ? `project?sources=${encodeURIComponent(sources)}` : "project")).json();
}

/**
 * @param {string[][]} requests verbs with their arguments
 * @returns {Promise<Reply[]>}
 */
export async function ask(requests) {
  return (await post("ask", requests, AbortSignal.timeout(PATIENCE_MS))).json();
}

/** @param {Reply | undefined} reply */
export function rowsOf(reply) {
  if (!reply?.rows) {
    throw new Error(reply?.error);
  }
  return reply.rows;
}

/**
 * Hands over each event of a `watch`, until the PLC goes or the signal aborts.
 * @param {string[]} names
 * @param {AbortSignal} signal
 * @param {(fields: string[]) => void} onEvent
 */
export async function watch(names, signal, onEvent) {
  const { body } = await post("watch", names, signal);
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk?.value && !signal.aborted; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    lines.forEach((line) => onEvent(JSON.parse(line)));
  }
}

/** @param {unknown} error */
export function reasonOf(error) {
  return error instanceof Error ? error.message : String(error);
}
