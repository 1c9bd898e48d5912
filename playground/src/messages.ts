// What passes between the page and a worker. The Go side is cmd/bl2go/internal/playground.

export type Files = Map<string, Uint8Array<ArrayBuffer>>;

/** Both count from 0, and character in UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Problem {
  range: Range;
  message: string;
  warning: boolean;
  fixes?: { title: string; range: Range; text: string }[];
}

export interface Hint {
  at: Position;
  label: string;
  meaning: string;
}

export interface Hover {
  range: Range;
  title: string;
  paragraphs?: string[];
  explanation: string;
}

export interface Completion {
  label: string;
  kind: string;
  detail: string;
  doc: string;
}

/** A matrix to draw. A small square one has a graph, and any other a PNG of its pattern, in base 64. */
export interface Picture {
  name: string;
  rows: number;
  cols: number;
  entries: number;
  graph?: { edges?: { from: number; to: number; weight: string }[] };
  /** The column of names that labels the graph. */
  names?: string;
  pattern?: string;
}

/** A variable with a number, or a name, for each vertex. JSON has no inf, so numbers are text too. */
export interface Column {
  name: string;
  values: string[];
}

export interface Drawing {
  pictures?: Picture[];
  vectors?: Column[];
  names?: Column[];
}

/** The answer to each kind of request. Go leaves out a list that is empty. */
export interface Answers {
  check: { problems?: Problem[]; hints?: Hint[] };
  hover: Hover | null;
  complete: { from: Position; items?: Completion[] };
  translate: { go: string; explain: string; errors: string };
  run: { report: string; problem?: Problem };
  draw: Drawing;
}

export interface Request<Kind extends keyof Answers = keyof Answers> {
  kind: Kind;
  source: string;
  args?: string[];
  at?: Position;
}

export type ToWorker =
  | { type: "start"; module: WebAssembly.Module }
  | { type: "files"; files: Files }
  | { type: "request"; request: Request };

export type FromWorker =
  | { type: "output"; text: string }
  | { type: "saved"; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { type: "answer"; answer: Answers[keyof Answers] }
  | { type: "failure"; message: string };
