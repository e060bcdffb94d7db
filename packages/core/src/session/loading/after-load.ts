import { MappingError } from '../../errors/errors.js';
import type { EntityState } from '../../instances/entity-state.js';
import type { EntityModel } from '../../metadata/model.js';
import type { Tracker } from '../../unit-of-work/tracker.js';

export function hasLoadHooks({ family }: EntityModel): boolean {
  return family.some(({ hooks }) => hooks.afterLoad.length > 0);
}

/** Calls `@AfterLoad` methods. If one throws, the entities that it has not finished leave `tracker`. */
export function callAfterLoad(states: readonly EntityState[], tracker: Tracker | undefined): void {
  for (const [i, { entity, model }] of states.entries()) {
    try {
      for (const method of model.hooks.afterLoad) {
        const result = (entity[method] as () => unknown)();
        if (!(result instanceof Promise)) continue;
        // The error below is the one to report.
        result.catch(() => {});
        throw new MappingError([
          `${model.name}.${method}: An @AfterLoad method cannot be async. Load what it needs with an include, or in a service.`,
        ]);
      }
    } catch (error) {
      for (const unfinished of states.slice(i)) tracker?.drop(unfinished);
      throw error;
    }
  }
}
