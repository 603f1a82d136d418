import { StoichError } from "../../../runtime/errors.js";
import type { WorkerResponse, WorkerRequest } from "../protocol.js";

function messageOf(error: unknown): string {
  if (error instanceof StoichError) return error.message;
  return error instanceof RangeError
    ? `error: this model is too large for the browser: ${error.message}`
    : `error: Stoich failed through a fault of its own: ${String(error)}`;
}

/** Answers the page's questions with the methods of `service`. */
export function serve(service: object): void {
  const methods = service as Record<string, (...args: readonly unknown[]) => unknown>;
  onmessage = async ({ data: { method, args } }: MessageEvent<WorkerRequest>) => {
    try {
      postMessage({ value: await methods[method](...args) } satisfies WorkerResponse);
    } catch (error) {
      postMessage({ failure: messageOf(error) } satisfies WorkerResponse);
    }
  };
}
