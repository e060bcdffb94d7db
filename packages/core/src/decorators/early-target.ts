import { messageOf } from '../errors/wording.js';

// With emitDecoratorMetadata, `author!: Author` reads the class Author after `@ManyToOne(…)` is called and before its
// result is applied. Where that class comes later, as in a circular import, the program ends there with a
// ReferenceError that no code of Tenon's can catch. A monitor can still add the fix to it before Node prints it.

const FIX =
  'Tenon: a relation has the type of a class that is not defined yet, as happens in a circular import. Wrap that type in Relation<…>, as in `author!: Relation<Author>`.';

/** The targets of the relation decorators that are made and not yet applied. */
const pending = new Set<() => unknown>();

/** Returns the function to call when the decorator is applied. */
export function watchEarlyTarget(target: () => unknown): () => void {
  if (pending.size === 0) process.on('uncaughtExceptionMonitor', addFix);
  pending.add(target);
  return () => {
    pending.delete(target);
    if (pending.size === 0) process.off('uncaughtExceptionMonitor', addFix);
  };
}

function addFix(error: unknown): void {
  if (error instanceof ReferenceError && [...pending].some((target) => failureOf(target) === error.message))
    error.stack = error.stack?.replace(`: ${error.message}`, (line) => `${line}\n${FIX}`);
}

function failureOf(target: () => unknown): string | undefined {
  try {
    target();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
