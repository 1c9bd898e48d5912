import type { Files } from "./messages";
import source from "./welcome.bl";

/** What a link carries, and what an example is. */
export interface Program {
  source: string;
  args: string;
}

export interface Example extends Program {
  name: string;
}

export const welcome: Example = { name: "welcome.bl", source, args: "" };
export const examples = [welcome, ...EXAMPLES];

/** The files that the examples read. Every program sees them, so that a link to an example works. */
export const exampleFiles: Files = new Map(
  Object.entries(EXAMPLE_DATA).map(([path, text]) => [path, new TextEncoder().encode(text)]),
);
