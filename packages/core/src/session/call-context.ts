import { AsyncLocalStorage } from 'node:async_hooks';

interface Frame {
  readonly token: object;
  readonly outer: Frame | undefined;
}

const storage = new AsyncLocalStorage<Frame>();
let running = 0;

/** Runs `work` so that `isInside(token)` is true in it, and in whatever it starts. */
export async function runInside<R>(token: object, work: () => R | Promise<R>): Promise<R> {
  running++;
  try {
    return await storage.run({ token, outer: storage.getStore() }, work);
  } finally {
    // While a storage is enabled, Node 20 slows down every promise of the process.
    if (--running === 0) storage.disable();
  }
}

export function isInside(token: object): boolean {
  for (let frame = storage.getStore(); frame; frame = frame.outer) if (frame.token === token) return true;
  return false;
}
