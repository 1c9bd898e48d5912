// What a tab has open, and the one rule that keeps work safe: a tab writes only over what it has itself
// read or written. An example, a link, or a program that another tab has changed since, becomes a new
// program at its first edit.
import type { Program } from "./examples";
import type { Files } from "./messages";
import { filesOf, fresh, type Stored, store, stored, storeFiles } from "./store";

/** What an entry of the tab's history stands for. Without either field, it is the link in its address. */
export interface Place {
  id?: string;
  example?: string;
}

export class Desk {
  /** The stored program, as this tab last saw it. */
  own?: Stored;
  name = "";
  /** Something that was typed is in no storage. */
  isUnsaved = false;
  files: Promise<Files> = Promise.resolve(new Map());

  constructor(private say: (status: string) => void) {}

  openOwn(program: Stored) {
    this.openOther(program.name, filesOf(program.id));
    this.own = program;
  }

  openOther(name: string, files: Promise<Files> = Promise.resolve(new Map())) {
    [this.own, this.name, this.files, this.isUnsaved] = [undefined, name, files, false];
  }

  /** Stores the program, and makes a reload come back to it. */
  keep(program: Program) {
    const { own, name } = this;
    const isMine = own !== undefined && stored(own.id)?.edited === own.edited;
    try {
      this.own = store(isMine ? { ...own, ...program, name } : fresh(program, name));
    } catch {
      this.isUnsaved = true;
      this.say("The browser is not keeping this program. Share gives a link that does.");
      return;
    }
    [this.name, this.isUnsaved] = [this.own.name, false];
    if (!isMine) void this.keepFiles();
    if (own && !isMine) this.say(`Another tab has changed "${own.name}", so this goes on as "${this.name}".`);
    // Browsers limit how often the history may be written.
    if (!isMine || location.hash) history.replaceState({ id: this.own.id }, "", location.pathname + location.search);
  }

  /** Changes the program's files, after any earlier change. */
  async changeFiles(program: Program, change: (files: Files) => void) {
    this.files = this.files.then((before) => {
      const after = new Map(before);
      change(after);
      return after;
    });
    this.keep(program);
    await this.keepFiles();
  }

  private async keepFiles() {
    const { own, files } = this;
    try {
      if (own) await storeFiles(own.id, await files);
    } catch {
      if ((await files).size > 0) this.say("The browser is not keeping the files, so a reload will lose them.");
    }
  }
}
