/** A 53-bit hash, for cache names. `node:crypto` takes longer to load than a warm query takes to run. */
export function hashText(text: string): number {
  let low = 0x811c9dc5;
  let high = 0x1b873593;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(((high << 5) | (high >>> 27)) ^ code, 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * Detects damage in the words from `start` up to `end`. It runs before V8 compiles it, so its loop makes no call.
 * It takes four words a turn: V8 would optimise a smaller function after 8 KB, which costs a warm query more than it saves.
 */
export function checksum(words: Int32Array, start: number, end: number): number {
  let sum = 0x811c9dc5 ^ (end - start);
  let at = start;
  while (at + 4 <= end) {
    sum = (((sum << 13) | (sum >>> 19)) + words[at++]!) | 0;
    sum = (((sum << 13) | (sum >>> 19)) + words[at++]!) | 0;
    sum = (((sum << 13) | (sum >>> 19)) + words[at++]!) | 0;
    sum = (((sum << 13) | (sum >>> 19)) + words[at++]!) | 0;
  }
  while (at < end) sum = (((sum << 13) | (sum >>> 19)) + words[at++]!) | 0;
  return sum;
}
