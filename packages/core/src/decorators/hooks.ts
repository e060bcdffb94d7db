import type { HookDecorator } from './record.js';
import { hookDecorator } from './record.js';

/** Calls the method before the entity is inserted. It gets a `HookEvent`, and may be async. */
export function BeforeInsert(): HookDecorator {
  return hookDecorator('beforeInsert');
}

/** Calls the method before the entity's row is updated. A change to a collection alone updates no row. */
export function BeforeUpdate(): HookDecorator {
  return hookDecorator('beforeUpdate');
}

/** Calls the method before the entity is removed, also softly, as an orphan or by a cascade. */
export function BeforeRemove(): HookDecorator {
  return hookDecorator('beforeRemove');
}

/** Calls the method once the entity's columns are read, before any include. It cannot be async. */
export function AfterLoad(): HookDecorator {
  return hookDecorator('afterLoad');
}
