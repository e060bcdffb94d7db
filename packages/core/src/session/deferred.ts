import type * as Machinery from './machinery.js';

/**
 * Two thirds of Tenon's code, which nothing needs before there is a connection. So `connect` loads it, and code that
 * only declares entities does not wait for Node to parse it. It is there wherever an `Orm` or a `Session` is.
 */
export let machinery: typeof Machinery;

export async function loadMachinery(): Promise<void> {
  // A bundler gives a namespace getters, and a copy is quicker to call through.
  machinery ??= { ...(await import('./machinery.js')) };
}
