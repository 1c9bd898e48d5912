// Keeps what was typed across a reload. A browser may refuse storage, and the page works without it.
import type { Program } from "./examples";

export function keepDraft({ source, args }: Program) {
  try {
    localStorage.setItem("bl2go.source", source);
    localStorage.setItem("bl2go.args", args);
  } catch {}
}

export function draft(): Program | undefined {
  try {
    const source = localStorage.getItem("bl2go.source");
    return source ? { source, args: localStorage.getItem("bl2go.args") ?? "" } : undefined;
  } catch {
    return undefined;
  }
}
