// The page's side of a worker.
import type { Answers, Files, FromWorker, Request, ToWorker } from "./messages";

let compiled: Promise<WebAssembly.Module> | undefined;

/** Fetches and compiles the wasm once, for all workers. After a failure, the next call tries again. */
export function compiler(): Promise<WebAssembly.Module> {
  compiled ??= download().catch((error) => {
    compiled = undefined;
    throw new Error(`The compiler could not be loaded: ${error.message}`);
  });
  return compiled;
}

async function download(): Promise<WebAssembly.Module> {
  const response = await fetch("bl2go.wasm.gz");
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  let bytes = await response.arrayBuffer();
  // Some hosts declare the compression, and then the browser has undone it.
  if (new Uint8Array(bytes)[0] === 0x1f) {
    bytes = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }
  return WebAssembly.compile(bytes);
}

export interface Listener {
  output(text: string): void;
  saved(name: string, bytes: Uint8Array<ArrayBuffer>): void;
}

/** An Engine is one instance of Go. Any failure ends it, and so does stop, whatever it is doing. */
export class Engine {
  ended?: Error;
  private worker = new Worker("worker.js", { type: "module" });
  private started: Promise<void>;
  private waiting: { resolve(answer: Answers[keyof Answers]): void; reject(reason: Error): void }[] = [];

  constructor(
    files: Files,
    private listener?: Listener,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.receive(data);
    this.worker.onerror = (event) => this.stop(new Error(event.message || "The worker could not be started."));
    this.started = compiler().then(
      (module) => this.worker.postMessage({ type: "start", module } satisfies ToWorker),
      (error) => this.stop(error),
    );
    this.send({ type: "files", files });
  }

  ask<Kind extends keyof Answers>(request: Request<Kind>): Promise<Answers[Kind]> {
    if (this.ended) return Promise.reject(this.ended);
    this.send({ type: "request", request });
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve: (answer) => resolve(answer as Answers[Kind]), reject });
    });
  }

  /** Ends the worker, and rejects with reason what it has not answered. */
  stop(reason = new Error("Stopped.")) {
    this.ended ??= reason;
    this.worker.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }

  private send(message: ToWorker) {
    void this.started.then(() => this.worker.postMessage(message));
  }

  private receive(message: FromWorker) {
    if (this.ended) return;
    switch (message.type) {
      case "output":
        return this.listener?.output(message.text);
      case "saved":
        return this.listener?.saved(message.name, message.bytes);
      case "answer":
        return this.waiting.shift()?.resolve(message.answer);
      case "failure":
        return this.stop(new Error(message.message));
    }
  }
}

/** An Analyst answers the editor's questions, apart from any run, and replaces an engine that has failed. */
export class Analyst {
  private engine?: Engine;

  constructor(private files: () => Files) {}

  ask<Kind extends keyof Answers>(request: Request<Kind>): Promise<Answers[Kind]> {
    if (!this.engine || this.engine.ended) this.engine = new Engine(this.files());
    return this.engine.ask(request);
  }

  /** Makes the next question see the files as they are then. */
  reset() {
    this.engine?.stop();
  }
}
