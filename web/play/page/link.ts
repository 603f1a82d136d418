// A model in a URL's fragment, which a browser never sends to a server: JSON, deflated, in base64url.

import type { Model } from "../model.js";
import { asDraft, asModel, fieldsOf, type Choices } from "./draft.js";

export const LINK_PREFIX = "#model=";
const VERSION = "1.";

export interface Shared {
  readonly model: Model;
  readonly choices: Choices;
}

/** zlib's form of deflate has a checksum, so a damaged link never gives other numbers. */
const FORMAT = "deflate";

/** Chromium opens no longer address, and a link may unpack to no more than this. */
export const MAX = { characters: 2 * 2 ** 20, bytes: 64 * 2 ** 20 };

function limit(): TransformStream<Uint8Array, Uint8Array> {
  let total = 0;
  return new TransformStream({
    transform(chunk, output) {
      if ((total += chunk.length) > MAX.bytes) throw new RangeError("too large");
      output.enqueue(chunk);
    },
  });
}

export async function fragmentOf({ model, choices }: Shared): Promise<string> {
  const { scenario, mode, settings } = choices;
  const json = new Blob([JSON.stringify({ model, choices: { scenario, mode, settings } })]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream(FORMAT)));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return (
    LINK_PREFIX + VERSION + base64.replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "")
  );
}

/** Undefined if the link is cut short, damaged or of another version. */
export async function readFragment(fragment: string): Promise<Shared | undefined> {
  if (!fragment.startsWith(LINK_PREFIX + VERSION)) return undefined;
  const base64url = fragment.slice((LINK_PREFIX + VERSION).length);
  try {
    const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]);
    const json = new Response(
      packed.stream().pipeThrough(new DecompressionStream(FORMAT)).pipeThrough(limit()),
    );
    const fields = fieldsOf(await json.json());
    const [model, draft] = [asModel(fields.model), asDraft(fields.choices)];
    if (!model || !draft) return undefined;
    const { scenario, mode, settings } = draft;
    return { model, choices: { scenario, mode, settings } };
  } catch {
    return undefined;
  }
}
