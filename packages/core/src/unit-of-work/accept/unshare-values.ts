import { readField, writeField } from '../../instances/fields.js';
import type { Stored } from '../../types/column-type.js';
import { isUnchanged } from '../../types/column-type.js';
import type { Entry } from '../detect/change-set.js';
import { ensure } from '../ensure.js';
import { type Cell, resolved } from '../row-change.js';

/** Where entities share a value object and are to get different values in it, all but the first get a copy. */
export function unshareValues(entries: readonly Entry[]): void {
  const claims = new Map<unknown, Map<string, unknown>>();
  for (const { state, gifts, cells } of entries) {
    for (const { column, value } of gifts) {
      const { holder, property, type, index } = column;
      const object = holder && readField(state.entity, holder);
      if (!holder || !object) continue;
      const claimed = ensure(claims, object, () => new Map());
      const member = property.slice(holder.property.length);
      if (!claimed.has(member)) claimed.set(member, value);
      else if (!isUnchanged(type, claimed.get(member), resolved(cells[index] as Cell) as Stored))
        writeField(state.entity, column, readField(state.entity, column));
    }
  }
}
