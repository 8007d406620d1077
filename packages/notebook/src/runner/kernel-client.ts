import { randomUUID } from "node:crypto";
import type { KernelProcess } from "./kernel-process.ts";
import { decodeMessage, encodeRequest, type Message } from "./wire.ts";

/** A conversation with a kernel, one request at a time. */
export interface KernelClient {
  /** Resolves with the reply's status, once the kernel has also sent all the request's output. */
  request(type: string, content: object, onOutput?: (message: Message) => void): Promise<string>;
  close(): void;
}

/** Connects to the shell and output channels. They queue messages until the kernel listens. */
export async function connect({ key, shell, iopub }: KernelProcess): Promise<KernelClient> {
  // Loaded here so that show() alone never needs the native module.
  const { Dealer, Subscriber } = await import("zeromq");
  const requests = new Dealer({ linger: 0 });
  const outputs = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  requests.connect(shell);
  outputs.connect(iopub);
  outputs.subscribe();

  const session = randomUUID();
  const listeners = new Map<string | undefined, (message: Message) => void>();
  async function listen(socket: AsyncIterable<Buffer[]>) {
    for await (const frames of socket) {
      const message = decodeMessage(key, frames);
      if (message) listeners.get(message.parent)?.(message);
    }
  }
  const listening = Promise.all([listen(requests), listen(outputs)]);

  return {
    request: (type, content, onOutput) =>
      new Promise((resolve, reject) => {
        const { id, frames } = encodeRequest(key, session, type, content);
        let status: string | undefined;
        let idle = false;
        listeners.set(id, (message) => {
          if (message.type.endsWith("_reply"))
            status = (message.content.status as string | undefined) ?? "ok";
          else if (message.type === "status") idle ||= message.content.execution_state === "idle";
          else onOutput?.(message);
          if (status === undefined || !idle) return;
          listeners.delete(id);
          resolve(status);
        });
        Promise.all([requests.send(frames), listening]).catch(reject);
      }),
    close() {
      requests.close();
      outputs.close();
    },
  };
}
