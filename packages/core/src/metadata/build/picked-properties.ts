import type { RowCallback } from '../declarations.js';

/**
 * Runs a callback such as `(b) => [b.author, b.address.city]`, and returns the paths of the properties that it
 * picked. Undefined if it does anything else.
 */
export function pickedProperties(pick: RowCallback): string[] | undefined {
  const paths = new Map<unknown, string>();
  const recorder = (prefix: string): object =>
    new Proxy(
      {},
      {
        get(_, property: string): object {
          const token = recorder(`${prefix}${property}.`);
          paths.set(token, prefix + property);
          return token;
        },
      },
    );
  try {
    const picked = [pick(recorder('') as never)].flat().map((token) => paths.get(token));
    return picked.length === 0 || picked.includes(undefined) ? undefined : (picked as string[]);
  } catch {
    return undefined;
  }
}
