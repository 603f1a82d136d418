import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { isatty } from "node:tty";
import { fileOf, reasonOf } from "../library/files.js";
import { StoichError } from "../runtime/errors.js";

const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const BUFFER = 1 << 16;

/** Thrown when the program that reads the output has stopped reading, as `head` does. */
export class ReaderGone extends Error {}

export function isReaderGone(error: unknown): boolean {
  return ["EPIPE", "ECONNRESET"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/** Writing blocks, so that rows never pile up in memory behind a slow reader. */
function writeAll(descriptor: number, text: string | Uint8Array): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (isReaderGone(error)) throw new ReaderGone();
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Prints messages on standard error. If that is closed or full, the work goes on without them. */
export function tell(...messages: readonly string[]): void {
  try {
    if (messages.length > 0) writeAll(STANDARD_ERROR, `${messages.join("\n")}\n`);
  } catch {
    // There is nowhere left to say so.
  }
}

/** Standard output, or a file that takes the place of an older one only once it is whole. */
export class Sink {
  readonly isTerminal: boolean;
  /** Absent where there is nothing to replace: standard output, a device or a pipe. */
  private readonly target?: {
    readonly path: string;
    readonly draft: string;
    readonly mode?: number;
  };
  private descriptor?: number;
  private waiting = "";
  private isUnread = false;
  /** Whether the work goes on when a pipe's reader leaves, since it has more to give than this. */
  outlivesReader = false;

  /** Checks now, before any work is done, that the file can be written and is none of the `inputs`. */
  constructor(
    private readonly path?: string,
    inputs: readonly string[] = [],
  ) {
    this.isTerminal = path === undefined && isatty(STANDARD_OUTPUT);
    if (path === undefined) {
      this.descriptor = STANDARD_OUTPUT;
      return;
    }
    this.target = this.guard(() => {
      const old = statSync(path, { throwIfNoEntry: false });
      if (old?.isDirectory()) throw new Error("it is a folder");
      if (old && !old.isFile()) return undefined;
      const isSame = (input: string) =>
        old &&
        statSync(input, { throwIfNoEntry: false }) &&
        realpathSync(input) === realpathSync(path);
      if (inputs.map(fileOf).some(isSame)) throw new Error("the model reads it");
      const real = old ? realpathSync(path) : path;
      for (const place of old ? [real, dirname(real)] : [dirname(real)])
        accessSync(place, constants.W_OK);
      return { path: real, draft: `${real}.${process.pid}.tmp`, mode: old?.mode };
    });
  }

  write(text: string): void {
    this.waiting += text;
    if (this.isTerminal || this.waiting.length > BUFFER) this.flush();
  }

  /** For a text that is not in UTF-8. */
  writeBytes(bytes: Uint8Array): void {
    this.flush();
    this.send(bytes);
  }

  flush(): void {
    const text = this.waiting;
    this.waiting = "";
    this.send(text);
  }

  private send(text: string | Uint8Array): void {
    if (this.isUnread) return;
    try {
      this.guard(() =>
        writeAll((this.descriptor ??= openSync(this.target?.draft ?? this.path ?? "", "w")), text),
      );
    } catch (error) {
      if (!(error instanceof ReaderGone && this.outlivesReader)) throw error;
      this.isUnread = true;
    }
  }

  finish(): void {
    this.close(this.target?.path);
  }

  /** Keeps what there is, but never in the place of an older file. Returns where, for a file. */
  finishEarly(mayTakeName: boolean): string | undefined {
    const { target } = this;
    if (this.descriptor === undefined && this.waiting === "") return undefined;
    const kept =
      target && (mayTakeName && target.mode === undefined ? target.path : `${target.path}.partial`);
    this.close(kept);
    return kept;
  }

  private close(name: string | undefined): void {
    const { target } = this;
    this.flush();
    this.guard(() => {
      if (this.descriptor !== undefined && this.path !== undefined) closeSync(this.descriptor);
      this.descriptor = undefined;
      if (!target || name === undefined) return;
      if (target.mode !== undefined) chmodSync(target.draft, target.mode);
      renameSync(target.draft, name);
    });
  }

  private guard<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      this.descriptor = undefined;
      if (error instanceof ReaderGone) throw error;
      if (this.target) rmSync(this.target.draft, { force: true });
      throw new StoichError(
        "usage",
        `cannot write ${this.path ?? "the output"}: ${reasonOf(error)}`,
      );
    }
  }
}

/** Refuses two flags that would write the same file. */
export function requireDistinct(paths: Readonly<Record<string, string | undefined>>): void {
  const flags = new Map<string, string>();
  for (const [flag, path] of Object.entries(paths)) {
    if (path === undefined) continue;
    const earlier = flags.get(resolve(path));
    if (earlier) throw new StoichError("usage", `${earlier} and ${flag} name the same file`);
    flags.set(resolve(path), flag);
  }
}

export function writeWhole(sink: Sink, text: string): void {
  sink.write(text);
  sink.finish();
}
