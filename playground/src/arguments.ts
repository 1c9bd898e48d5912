// The line of arguments that a program is run with.

const word = /"([^"]*)"|'([^']*)'|(\S+)/g;

/** Splits arguments at spaces outside quotes. */
export function split(args: string): string[] {
  return [...args.matchAll(word)].map(([, double, single, bare]) => double ?? single ?? bare ?? "");
}

/** Returns args with a new file in place of the first that they name, or as the only one if there are none. */
export function withFile(args: string, name: string, isFile: (name: string) => boolean): string {
  const quoted = /\s/.test(name) ? `"${name}"` : name;
  const words = split(args);
  const old = [...args.matchAll(word)][words.findIndex(isFile)];
  if (words.length === 0) return quoted;
  if (words.includes(name) || !old) return args;
  return args.slice(0, old.index) + quoted + args.slice(old.index + old[0].length);
}
