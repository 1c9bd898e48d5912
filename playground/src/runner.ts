// Runs a program and shows what comes of it.
//
// The output is that of the optimised program, which keeps no variable that it does not need. So the
// picture comes from a second, silent run as written, which is given up if it takes long.
import { split } from "./arguments";
import { byId, messageOf } from "./dom";
import { Engine } from "./engine";
import type { Program } from "./examples";
import { Figure } from "./figure";
import { offerDownloads } from "./files";
import type { Files, Problem } from "./messages";

const drawingPatience = 15_000; // ms

/** Output gathers text and adds it once a frame, however fast it comes. */
class Output {
  private element = byId("output", HTMLPreElement);
  private pending = "";

  add(text: string) {
    if (this.pending === "") requestAnimationFrame(() => this.flush());
    this.pending += text;
  }

  flush() {
    if (this.pending !== "") this.element.append(this.pending);
    this.pending = "";
  }

  clear() {
    this.pending = "";
    this.element.replaceChildren();
  }
}

export class Runner {
  private engine?: Engine;
  private output = new Output();
  private saved: Files = new Map();
  private isOffering = false;
  private figure = new Figure(byId("figure", HTMLElement));
  private report = byId("report", HTMLPreElement);
  private downloads = byId("downloads", HTMLUListElement);
  private stopButton = byId("stop", HTMLButtonElement);

  constructor(private say: (status: string) => void) {
    this.stopButton.onclick = () => this.stop();
  }

  stop() {
    if (this.stopButton.ariaDisabled === "false") this.engine?.stop(new Stopped());
  }

  /** Ends any run, and takes its results away. */
  clear() {
    this.reset();
    this.figure.show({});
  }

  /** Returns the place at which the program failed, if it did. */
  async run({ source, args }: Program, files: Files): Promise<Problem | undefined> {
    this.reset();
    this.figure.markStale();
    this.setRunning(true);
    this.say("Running…");
    const engine = new Engine(files, {
      output: (text) => this.output.add(text),
      saved: (name, bytes) => {
        // A loop may save far more often than the page is drawn.
        if (!this.isOffering) requestAnimationFrame(() => this.offer());
        this.isOffering = true;
        this.saved.set(name, bytes);
      },
    });
    this.engine = engine;
    const request = { source, args: split(args) };
    const { report, problem } = await engine.ask({ kind: "run", ...request }).catch((error) => ({
      report: error instanceof Stopped ? "" : messageOf(error),
      problem: undefined,
    }));
    if (this.engine !== engine) return undefined; // a newer run has the page
    const stopped = engine.ended instanceof Stopped;
    engine.stop();
    this.output.flush();
    this.report.textContent = report;
    this.report.scrollIntoView({ block: "nearest" });
    this.setRunning(false);
    if (stopped || report) {
      this.say(stopped ? "Stopped." : "Failed.");
      this.figure.show({});
    } else {
      this.say("Finished.");
      void this.draw(request, files);
    }
    return problem;
  }

  private async draw(request: { source: string; args: string[] }, files: Files) {
    const engine = new Engine(files);
    this.engine = engine;
    const timer = setTimeout(() => engine.stop(), drawingPatience);
    const drawing = await engine.ask({ kind: "draw", ...request }).catch(() => undefined);
    clearTimeout(timer);
    engine.stop();
    if (this.engine !== engine) return;
    this.figure.show(drawing ?? {});
    if (!drawing) this.say("Finished, but it is too much work to draw.");
  }

  private reset() {
    this.engine?.stop();
    this.engine = undefined;
    this.setRunning(false);
    this.output.clear();
    this.report.textContent = "";
    this.saved.clear();
    this.offer();
  }

  private offer() {
    this.isOffering = false;
    offerDownloads(this.downloads, this.saved);
  }

  /** The button is never truly disabled, which would take the keyboard's focus from it. */
  private setRunning(running: boolean) {
    this.stopButton.ariaDisabled = String(!running);
  }
}

class Stopped extends Error {}
