// The visitor's programs, as the browser keeps them.
//
// Text is in local storage, which is written before a keystroke's handler returns, so that no reload can
// come between. Files are too large for that, and are in IndexedDB.
import { del, get, set } from "idb-keyval";
import type { Program } from "./examples";
import type { Files } from "./messages";

export interface Stored extends Program {
  id: string;
  name: string;
  /** When it was last written, in ms. It also tells a tab whether another has written since. */
  edited: number;
}

const prefix = "bl2go.program.";

/** Returns undefined if there is no such program, or the browser refuses storage. */
export function stored(id: string): Stored | undefined {
  try {
    return JSON.parse(localStorage.getItem(prefix + id) ?? "");
  } catch {
    return undefined;
  }
}

/** Returns the programs, the latest first. */
export function allStored(): Stored[] {
  try {
    const ids = Object.keys(localStorage).flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []));
    return ids.flatMap((id) => stored(id) ?? []).sort((a, b) => b.edited - a.edited);
  } catch {
    return [];
  }
}

/** Returns a program that is not stored yet, with a name that no other has. */
export function fresh({ source, args }: Program, wanted: string): Stored {
  const taken = new Set(allStored().map(({ name }) => name));
  const stem = taken.has(wanted) ? wanted.replace(/ \d+$/, "") : wanted;
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem} ${count}`;
  return { source, args, name, id: crypto.getRandomValues(new Uint32Array(2)).join("-"), edited: 0 };
}

/** Returns the program as it is now stored. It throws if the storage is full or refused. */
export function store(program: Stored): Stored {
  const written = { ...program, edited: Math.max(Date.now(), program.edited + 1) };
  localStorage.setItem(prefix + program.id, JSON.stringify(written));
  return written;
}

export function discard(id: string) {
  localStorage.removeItem(prefix + id);
  del(id).catch(() => {});
}

export async function filesOf(id: string): Promise<Files> {
  try {
    return (await get<Files>(id)) ?? new Map();
  } catch {
    return new Map();
  }
}

export function storeFiles(id: string, files: Files): Promise<void> {
  return set(id, files);
}

/** Turns the one draft of format version 2 into a program. */
export function adoptDraft() {
  try {
    const source = localStorage.getItem("bl2go.source");
    if (source) store(fresh({ source, args: localStorage.getItem("bl2go.args") ?? "" }, "draft"));
    localStorage.removeItem("bl2go.source");
    localStorage.removeItem("bl2go.args");
  } catch {} // the draft stays for the next visit
}
