// A link carries its program in the fragment, which a browser sends to no server.
import type { Program } from "./examples";

const longestSource = 1 << 20;

export async function fragmentOf({ source, args }: Program): Promise<string> {
  const packed = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  // The program has a checksum, so with that last a link that is cut anywhere is known to be.
  const fields = new URLSearchParams(args ? { args } : {});
  fields.set("program", base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""));
  return `#${fields}`;
}

/** Returns the program in a fragment. It throws if that is damaged or too long. */
export async function programIn(fragment: string): Promise<Program> {
  const fields = new URLSearchParams(fragment.slice(1));
  const base64 = fields.get("program")?.replaceAll("-", "+").replaceAll("_", "/");
  if (!base64) throw new Error("the link has no program");
  const packed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
  const reader = packed
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let source = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    source += piece.value;
    if (source.length > longestSource) throw new Error("the program is too long");
  }
  return { source, args: fields.get("args") ?? "" };
}
