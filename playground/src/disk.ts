// A disk in memory, with the part of Node's fs that Go's syscall package calls on js/wasm.
//
// It answers before each call returns, so that one call into Go can run a whole program. The
// libraries that imitate fs answer later, which Go would take for a deadlock.
import type { Files } from "./messages";

export const diskLimit = 256 << 20;
const mostFiles = 200;

// Go takes the values of these flags from us.
const constants = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 4, O_TRUNC: 8, O_APPEND: 16, O_EXCL: 32, O_DIRECTORY: 64 };

class StoredFile {
  size: number;

  constructor(
    public buffer = new Uint8Array(),
    public saved = false,
  ) {
    this.size = buffer.length;
  }

  get bytes() {
    return this.buffer.subarray(0, this.size);
  }

  write(bytes: Uint8Array, at: number) {
    this.size = Math.max(this.size, at + bytes.length);
    if (this.size > this.buffer.length) {
      const old = this.buffer;
      this.buffer = new Uint8Array(2 * this.size);
      this.buffer.set(old);
    }
    this.buffer.set(bytes, at);
  }

  stat() {
    const unused = {
      dev: 0,
      ino: 0,
      uid: 0,
      gid: 0,
      rdev: 0,
      blksize: 0,
      blocks: 0,
      atimeMs: 0,
      mtimeMs: 0,
      ctimeMs: 0,
    };
    return { ...unused, mode: 0o100644, nlink: 1, size: this.size, isDirectory: () => false };
  }
}

class DiskError extends Error {
  constructor(readonly code: string) {
    super(code);
  }
}

function fail(code: string): never {
  throw new DiskError(code);
}

/** There are no folders, only names with slashes in them, and the working folder is the root. */
function nameOf(path: string): string {
  return path.replace(/^(\.?\/)+/, "");
}

/** Turns a function into one that gives its result or its DiskError to a last argument, as Node's do. */
function withCallback<Args extends unknown[], Result>(call: (...args: Args) => Result) {
  return (...args: [...Args, (error: DiskError | null, result?: Result) => void]) => {
    const callback = args.pop() as (error: DiskError | null, result?: Result) => void;
    let result: Result;
    try {
      result = call(...(args as unknown[] as Args));
    } catch (error) {
      if (!(error instanceof DiskError)) throw error;
      return callback(error);
    }
    callback(null, result);
  };
}

export class Disk {
  private files = new Map<string, StoredFile>();
  private descriptors = new Map([0, 1, 2].map((fd) => [fd, { file: new StoredFile(), offset: 0 }]));
  private nextDescriptor = 3;

  /**
   * print receives standard output and standard error, and returns false if it takes no more. Standard
   * input is empty. onSave receives each file once it is whole, which is when it is renamed into place.
   */
  constructor(
    private print: (bytes: Uint8Array) => boolean,
    private onSave: (name: string, bytes: Uint8Array<ArrayBuffer>) => void,
  ) {}

  fill(files: Files) {
    this.files = new Map([...files].map(([name, bytes]) => [name, new StoredFile(bytes)]));
  }

  readonly fs = {
    constants,
    writeSync: (fd: number, bytes: Uint8Array) => this.write(fd, bytes, null),
    open: withCallback((path: string, flags: number) => this.open(nameOf(path), flags)),
    close: withCallback((fd: number) => this.descriptors.delete(fd)),
    read: withCallback((fd: number, into: Uint8Array, _from: number, _length: number, at: number | null) =>
      this.read(fd, into, at),
    ),
    write: withCallback((fd: number, bytes: Uint8Array, _from: number, _length: number, at: number | null) =>
      this.write(fd, bytes, at),
    ),
    fstat: withCallback((fd: number) => this.opened(fd).file.stat()),
    stat: withCallback((path: string) => this.named(path).stat()),
    lstat: withCallback((path: string) => this.named(path).stat()),
    unlink: withCallback((path: string) => this.files.delete(nameOf(path)) || fail("ENOENT")),
    rename: withCallback((from: string, to: string) => this.rename(from, to)),
  };

  private named(path: string) {
    return this.files.get(nameOf(path)) ?? fail("ENOENT");
  }

  private opened(fd: number) {
    return this.descriptors.get(fd) ?? fail("EBADF");
  }

  private open(name: string, flags: number): number {
    const exists = this.files.has(name);
    if (exists && flags & constants.O_EXCL) fail("EEXIST");
    if (flags & (exists ? constants.O_TRUNC : constants.O_CREAT)) {
      if (this.files.size >= mostFiles) fail("ENOSPC");
      this.files.set(name, new StoredFile(new Uint8Array(), true));
    }
    const file = this.named(name);
    this.descriptors.set(this.nextDescriptor, { file, offset: flags & constants.O_APPEND ? file.size : 0 });
    return this.nextDescriptor++;
  }

  private read(fd: number, into: Uint8Array, at: number | null): number {
    const open = this.opened(fd);
    const from = at ?? open.offset;
    const bytes = open.file.bytes.subarray(from, from + into.length);
    into.set(bytes);
    if (at === null) open.offset += bytes.length;
    return bytes.length;
  }

  private write(fd: number, bytes: Uint8Array, at: number | null): number {
    if (fd === 1 || fd === 2) return this.print(bytes) || fd === 2 ? bytes.length : fail("EFBIG");
    const used = [...this.files.values()].reduce((sum, file) => sum + (file.saved ? file.size : 0), 0);
    if (used + bytes.length > diskLimit) fail("ENOSPC");
    const open = this.opened(fd);
    open.file.write(bytes, at ?? open.offset);
    if (at === null) open.offset += bytes.length;
    return bytes.length;
  }

  private rename(from: string, to: string) {
    const file = this.named(from);
    this.files.delete(nameOf(from));
    this.files.set(nameOf(to), file);
    this.onSave(nameOf(to), file.bytes.slice());
  }
}
