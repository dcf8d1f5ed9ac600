// Values as people read them.

/** @param {number} nanoseconds */
export function formatSpan(nanoseconds) {
  /** @type {[number, string][]} */
  const units = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]];
  const [size, unit] = units.find(([least]) => nanoseconds >= least) ?? [1, "ns"];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

/** @param {number} milliseconds */
function formatDuration(milliseconds) {
  if (Math.abs(milliseconds) < 1000) {
    return `${milliseconds} ms`;
  }
  if (milliseconds < 60_000) {
    return `${(milliseconds / 1000).toFixed(2)} s`;
  }
  const seconds = Math.floor(milliseconds / 1000);
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} m ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} m`;
}

/**
 * @param {string} value as a trace spells it
 * @param {string} kind
 * @param {string} type
 */
export function formatValue(value, kind, type = "") {
  const digits = { BYTE: 2, WORD: 4, DWORD: 8, LWORD: 16 }[type];
  if (digits && /^\d+$/.test(value)) {
    return `${value} (16#${BigInt(value).toString(16).toUpperCase().padStart(digits, "0")})`;
  }
  switch (kind) {
    case "bool":
      return value === "1" ? "TRUE" : "FALSE";
    case "duration":
      return formatDuration(Number(value));
    case "text":
      return `'${value}'`;
    default:
      return value;
  }
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
