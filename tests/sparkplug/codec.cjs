// Answers each line of JSON with another: {"decode": HEX} with the payload, and {"encode": PAYLOAD} with its HEX.
const readline = require("node:readline");
const sparkplug = require("sparkplug-payload").get("spBv1.0");

// A 64-bit number is an object, which becomes its digits so that none is lost.
function plain(value) {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if ("low" in value && "high" in value) return value.toString();
  if (Array.isArray(value)) return `[${value.map(plain).join(",")}]`;
  return `{${Object.entries(value).map(([key, part]) => `${JSON.stringify(key)}:${plain(part)}`).join(",")}}`;
}

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  console.log(plain("decode" in request
    ? sparkplug.decodePayload(Buffer.from(request.decode, "hex"))
    : Buffer.from(sparkplug.encodePayload(request.encode)).toString("hex")));
});
