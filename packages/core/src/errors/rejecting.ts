/**
 * Turns what `start` throws into a rejection, as `async` would, but adds no promise. On Node 20 each promise of a process
 * that has used a scope runs async hooks, so the path of a `get` has as few as it can.
 */
export function rejecting<R>(start: () => Promise<R>): Promise<R> {
  try {
    return start();
  } catch (error) {
    return Promise.reject(error);
  }
}
