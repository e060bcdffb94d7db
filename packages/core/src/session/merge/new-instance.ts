import type { Instance } from '../../instances/entity-state.js';
import type { EmbeddedModel, EntityModel } from '../../metadata/model.js';

/** What is new should get its class's initialisers, but a constructor that needs arguments cannot be called. */
export function newInstance(model: EntityModel | EmbeddedModel): Instance {
  if (model.create) return model.create() as Instance;
  for (let one = model.class; one.prototype; one = Object.getPrototypeOf(one))
    if (one.length > 0) return Object.create(model.class.prototype);
  return Reflect.construct(model.class, []);
}
