import { AsyncLocalStorage } from 'node:async_hooks';

interface Frame {
  readonly token: object;
  readonly outer: Frame | undefined;
}

const storage = new AsyncLocalStorage<Frame>();
let holds = 0;

/** Keeps the call context working, for what a callback has left running, until `releaseCallContext`. */
export function holdCallContext(): void {
  holds++;
}

export function releaseCallContext(): void {
  // While a storage is enabled, Node 20 slows down every promise of the process.
  if (--holds === 0) storage.disable();
}

/** Runs `work` so that `isInside(token)` is true in it, and in whatever it starts. */
export async function runInside<R>(token: object, work: () => R | Promise<R>): Promise<R> {
  holdCallContext();
  try {
    return await storage.run({ token, outer: storage.getStore() }, work);
  } finally {
    releaseCallContext();
  }
}

/** The innermost token of the calling code that is among `tokens`. */
export function findInside<T extends object>(tokens: WeakSet<T>): T | undefined {
  for (let frame = storage.getStore(); frame; frame = frame.outer)
    if (tokens.has(frame.token as T)) return frame.token as T;
  return undefined;
}

export function isInside(token: object): boolean {
  for (let frame = storage.getStore(); frame; frame = frame.outer) if (frame.token === token) return true;
  return false;
}
