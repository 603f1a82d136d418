import type { Context } from "../dsl/expressions/context.js";
import { inspectNetwork } from "../dsl/index.js";
import type { FileAccess, Reading } from "../dsl/reading.js";
import type { Source } from "../dsl/source.js";
import { READERS } from "../formats/index.js";
import { indexOf, type Index } from "./names/walk.js";

const NO_INDEX: Index = { mentions: [], sources: new Set(), isCutShort: false };

/** One network as it reads in one scenario. */
export class View {
  readonly reading: Reading;
  /** Absent where a limit ended the reading. */
  readonly context?: Context;
  private indexed?: Index;

  constructor(
    readonly source: Source,
    files: FileAccess,
    readonly scenario?: string,
  ) {
    const options = { file: source.file, files, scenario };
    const { reading, context } = inspectNetwork(source.text, options, READERS);
    this.reading = reading;
    this.context = context;
  }

  get index(): Index {
    const { context, source, scenario } = this;
    return (this.indexed ??= context ? indexOf(context, source, scenario) : NO_INDEX);
  }
}
