import type { TableModel } from './model.js';

/** Equal for two names that the table's engine takes for one. Only ASCII letters have a case there. */
export function foldName({ ignoresCase }: TableModel, name: string): string {
  return ignoresCase ? name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : name;
}
