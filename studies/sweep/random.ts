// Random numbers that are a function of their index, so that any thread can make any member's.
// A seeded sweep must give the same members in every release: do not change these.

/** The finaliser of MurmurHash3, a one-to-one scramble of 32 bits. */
function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

function keyOf(text: string, key: number): number {
  for (let k = 0; k < text.length; k++) key = scramble(key + text.charCodeAt(k));
  return key;
}

/** Numbers strictly between 0 and 1. Streams of different names are independent. */
export function stream(name: string): (index: number) => number {
  const [inner, outer] = [keyOf(name, 1), keyOf(name, 0x9e3779b9)];
  return (index) => (scramble(scramble(index + inner) ^ outer) + 0.5) / 2 ** 32;
}

/** 0 to `count` - 1 in a random order (Fisher and Yates). */
export function shuffled(count: number, name: string): Uint32Array {
  const random = stream(name);
  const order = new Uint32Array(count);
  for (let k = 0; k < count; k++) {
    const place = Math.floor(random(k) * (k + 1));
    order[k] = order[place];
    order[place] = k;
  }
  return order;
}

/** `most` of the numbers below `count`, or all, ascending: one at random from each even stretch. */
export function spread(count: number, most: number): number[] {
  const random = stream("spread");
  const length = Math.min(count, most);
  const edge = (k: number) => Math.floor((k * count) / length);
  return Array.from(
    { length },
    (_, k) => edge(k) + Math.floor(random(k) * (edge(k + 1) - edge(k))),
  );
}
