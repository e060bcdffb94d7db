import { getMetadataStorage, ValidationTypes } from 'class-validator';
import { viewOf } from './view.js';

/** class-validator follows `@ValidateNested` round a cycle for ever, and the two sides of a relation are one. */
export class CycleCutter {
  readonly #nested = new Map<unknown, string[]>();

  /** `root` itself or, where its nested objects form a cycle, a view of it in which each has its rules once. */
  cut(root: object): object {
    if (this.#nestedProperties(root).length === 0) return root;
    const seen = new Set<object>();
    const path = new Set<object>();
    let isCyclic = false;
    const visit = (value: unknown): unknown => {
      if (typeof value !== 'object' || value === null) return value;
      if (Array.isArray(value)) return value.map(visit);
      if (value instanceof Set) return new Set(Array.from(value, visit));
      if (value instanceof Map) return new Map(Array.from(value, ([key, member]) => [key, visit(member)]));
      const properties = this.#nestedProperties(value);
      if (properties.length === 0) return value;
      isCyclic ||= path.has(value);
      // Rules are found by constructor.
      if (seen.has(value)) return viewOf(value, new Map([['constructor', Object]]));
      seen.add(value);
      path.add(value);
      const members = new Map(properties.map((property) => [property, visit(Reflect.get(value, property))]));
      path.delete(value);
      return viewOf(value, members);
    };
    const view = visit(root) as object;
    return isCyclic ? view : root;
  }

  #nestedProperties({ constructor: owner }: object): string[] {
    if (typeof owner !== 'function') return [];
    let properties = this.#nested.get(owner);
    if (!properties) {
      const rules = getMetadataStorage().getTargetValidationMetadatas(owner, '', true, false);
      const nested = rules.filter(({ type }) => type === ValidationTypes.NESTED_VALIDATION);
      properties = [...new Set(nested.map(({ propertyName }) => propertyName))];
      this.#nested.set(owner, properties);
    }
    return properties;
  }
}
