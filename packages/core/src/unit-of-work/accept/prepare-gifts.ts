import { unreadable } from '../../mapper/read-column.js';
import { decodeOrNull, type Stored } from '../../types/column-type.js';
import type { ChangeSet } from '../detect/change-set.js';
import { type Cell, resolved } from '../row-change.js';

/** Decodes the values that entities will be given. A custom type can throw, so this comes before COMMIT. */
export function prepareGifts({ kept }: ChangeSet): void {
  kept.forEach(({ gifts, cells }) => {
    for (const gift of gifts) {
      try {
        gift.value = decodeOrNull(gift.column.type, resolved(cells[gift.column.index] as Cell) as Stored);
      } catch (cause) {
        throw unreadable(gift.column, cause);
      }
    }
  });
}
