// A bundler plugin that offers a second copy of `marked`, as "marked/ascii", for text that has nothing but ASCII.
// Each Unicode class in its patterns is cut down to its ASCII members, so on such text they match just as before.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const ID = "\0marked/ascii";
const ASCII = Array.from({ length: 128 }, (_none, code) => String.fromCharCode(code));
/** In `marked` these stand only between square brackets. */
const UNICODE_CLASS = /\\p\{\w+\}/g;

function asciiMembers(unicodeClass) {
  const members = ASCII.filter((character) => new RegExp(unicodeClass, "u").test(character));
  return members.map((character) => `\\x${character.charCodeAt(0).toString(16)}`).join("");
}

export function asciiMarkedSource() {
  return readFileSync(fileURLToPath(import.meta.resolve("marked")), "utf8").replace(UNICODE_CLASS, asciiMembers);
}

export const asciiMarked = {
  name: "ascii-marked",
  resolveId: (id) => (id === "marked/ascii" ? ID : null),
  load: (id) => (id === ID ? asciiMarkedSource() : null),
};
