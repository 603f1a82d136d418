// A worker as the page sees it. Its code arrives as a plain script and is started from memory, which
// also works on a page opened from disk, and after the server has gone.

import { element } from "../../dom.js";
import type { WorkerResponse, WorkerRequest } from "../protocol.js";

/** Each worker's script adds its code here; see scripts/build-web.js. */
declare const stoichWorkers: Record<string, () => void>;

type WorkerName = "solver-worker" | "derivation-worker";
type Method = (...args: never[]) => unknown;

const addresses = new Map<WorkerName, Promise<string>>();

function addressOf(name: WorkerName): Promise<string> {
  const address =
    addresses.get(name) ??
    new Promise<string>((resolve, reject) => {
      const onload = () => {
        const code = new Blob([`(${String(stoichWorkers[name])})()`], { type: "text/javascript" });
        resolve(URL.createObjectURL(code));
      };
      const onerror = () => {
        addresses.delete(name);
        reject(new Error(`error: cannot load ${name}.js; is the playground still being served?`));
      };
      document.head.append(element("script", { src: `${name}.js`, onload, onerror }));
    });
  addresses.set(name, address);
  return address;
}

export class Remote<Service extends Record<keyof Service, Method>> {
  private worker?: Worker;
  private pending?: { readonly abandon: () => void };

  constructor(private readonly name: WorkerName) {}

  /** Cancels any earlier question. Gives undefined if this one is cancelled, and throws if it fails. */
  ask<Name extends keyof Service & string>(
    method: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<ReturnType<Service[Name]> | undefined> {
    this.cancel();
    return new Promise((resolve, reject) => {
      const pending = (this.pending = { abandon: () => resolve(undefined) });
      const settle = (answer: WorkerResponse) => {
        if (this.pending !== pending) return;
        this.pending = undefined;
        if ("failure" in answer) reject(new Error(answer.failure));
        else resolve(answer.value as ReturnType<Service[Name]>);
      };
      const send = (address: string) => {
        if (this.pending !== pending) return;
        const worker = (this.worker ??= new Worker(address));
        worker.onmessage = ({ data }: MessageEvent<WorkerResponse>) => settle(data);
        worker.onerror = ({ message }) => {
          this.end();
          settle({ failure: `error: the browser ended the calculation: ${message}` });
        };
        worker.postMessage({ method, args } satisfies WorkerRequest);
      };
      addressOf(this.name)
        .then(send)
        .catch(({ message }: Error) => settle({ failure: message }));
    });
  }

  /** Ends a busy worker, whatever it is doing. An idle one keeps what it has compiled. */
  cancel(): void {
    if (!this.pending) return;
    this.end();
    this.pending.abandon();
    this.pending = undefined;
  }

  private end(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
