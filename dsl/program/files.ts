import type { FileAccess } from "../reading.js";
import { Refusal, type Report } from "../report.js";
import type { Name, Source } from "../source.js";
import { parseFile } from "../syntax/statements.js";
import type { Statement } from "../syntax/tree.js";
import type { DatabaseFile, Readers, TableFile } from "./readers.js";

export function sourceOf(file: string, text: string): Source {
  return { file, text: text.startsWith("\uFEFF") ? text.slice(1) : text };
}

function remembered<Key, Result>(known: Map<Key, Result>, key: Key, make: () => Result): Result {
  const result = known.get(key) ?? make();
  known.set(key, result);
  return result;
}

/** Reads and parses each file once. */
export class Files {
  private readonly sources = new Map<string, Source>();
  private readonly parsed = new Map<Source, Statement[]>();
  private readonly tables = new Map<Source, TableFile>();
  private readonly databases = new Map<Source, DatabaseFile>();

  constructor(
    private readonly report: Report,
    private readonly readers: Readers,
    private readonly access?: FileAccess,
  ) {}

  /** Throws a `Refusal` at `path` when the file cannot be read. */
  open(path: Name): Source {
    const from = path.at.source.file;
    return remembered(this.sources, `${from}\0${path.text}`, () => {
      const refusal = (why: string) =>
        new Refusal("file", `cannot read "${path.text}": ${why}`, path.at);
      if (!this.access) throw refusal("this text was given with no access to files");
      try {
        const { file, text } = this.access.read(path.text, from);
        return remembered(this.sources, file, () => sourceOf(file, text));
      } catch (error) {
        throw refusal(error instanceof Error ? error.message : String(error));
      }
    });
  }

  statements(source: Source): Statement[] {
    return remembered(this.parsed, source, () => parseFile(source, this.report));
  }

  database(path: Name): DatabaseFile {
    const source = this.open(path);
    return remembered(this.databases, source, () =>
      this.readers.database(source, path.at, this.report),
    );
  }

  table(path: Name): TableFile {
    const source = this.open(path);
    return remembered(this.tables, source, () => this.readers.table(source));
  }
}
