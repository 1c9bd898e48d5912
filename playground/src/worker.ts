// Runs the compiler and the interpreter off the page's thread, one request at a time.
import "go-wasm-exec";
import { Disk } from "./disk";
import type { FromWorker, Request, ToWorker } from "./messages";

const mostBytes = 1 << 20;
const mostLines = 20_000;

/** The globals that Go reads, and the one that it sets. */
const host = globalThis as unknown as { fs: object; process: object; bl2go(request: string): string };

function post(message: FromWorker) {
  postMessage(message);
}

/**
 * Passes output on at once, since the program may be about to compute for ever. Only one that prints
 * faster than the page could follow has its pieces gathered.
 */
class Printer {
  private decoder = new TextDecoder();
  private started = performance.now();
  private held = "";
  private posts = 0;
  private bytes = 0;
  private lines = 0;

  /** Returns false once the output has passed its limit. */
  print(bytes: Uint8Array): boolean {
    // One piece can be far over the limit by itself.
    const lines = this.decoder
      .decode(bytes.subarray(0, Math.max(0, mostBytes - this.bytes)), { stream: true })
      .split("\n");
    this.held += lines.slice(0, Math.max(0, mostLines - this.lines) + 1).join("\n");
    this.bytes += bytes.length;
    this.lines += lines.length - 1;
    const allowance = 2000 + (performance.now() - this.started) / 2;
    if (this.posts < allowance) this.flush();
    return !this.isFull;
  }

  get isFull(): boolean {
    return this.bytes > mostBytes || this.lines > mostLines;
  }

  flush() {
    if (this.held !== "") post({ type: "output", text: this.held });
    this.held = "";
    this.posts++;
  }
}

const printer = new Printer();
let isRun = false;
const disk = new Disk(
  (bytes) => printer.print(bytes),
  (name, bytes) => isRun && post({ type: "saved", name, bytes }),
);

async function start(module: WebAssembly.Module) {
  Object.assign(host.fs, disk.fs);
  Object.assign(host.process, { cwd: () => "/" });
  const go = new Go();
  go.env = { BL2GO_MEMORY: "1GiB" };
  void go.run(await WebAssembly.instantiate(module, go.importObject));
}

function answer(request: Request): FromWorker {
  try {
    const json: string | undefined = host.bl2go(JSON.stringify(request));
    if (json === undefined) return { type: "failure", message: "The program was ended, perhaps for lack of memory." };
    const answer = JSON.parse(json);
    return answer?.failure ? { type: "failure", message: answer.failure } : { type: "answer", answer };
  } catch (error) {
    return { type: "failure", message: describe(error) };
  }
}

function describe(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const overflowed = /call stack|recursion/.test(message); // browsers word it differently
  return overflowed ? "The recursion is too deep for this browser; does it ever end?" : message;
}

let started: Promise<void>;

async function receive(message: ToWorker) {
  if (message.type === "start") started = start(message.module);
  await started;
  if (message.type === "files") disk.fill(message.files);
  if (message.type !== "request") return;
  isRun = message.request.kind === "run";
  const result = answer(message.request);
  printer.flush();
  const tooLong = "The program was stopped after 1 MB or 20,000 lines of output. Use save for a long result.";
  post(printer.isFull ? { type: "failure", message: tooLong } : result);
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  receive(data).catch((error) => post({ type: "failure", message: describe(error) }));
});
