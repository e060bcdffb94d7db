const originals = new WeakMap<object, object>();

/** The object that a view stands for. Any other object stands for itself. */
export function originalOf(object: object): object {
  return originals.get(object) ?? object;
}

/** An object as the rules should see it: itself, with some properties replaced. */
export function viewOf(original: object, replaced: ReadonlyMap<string | symbol, unknown>): object {
  const view = new Proxy(original, {
    get(target, property): unknown {
      if (replaced.has(property)) return replaced.get(property);
      const value = Reflect.get(target, property);
      // A method may use #private fields, which a proxy does not have.
      return typeof value === 'function' && property !== 'constructor' ? value.bind(target) : value;
    },
  });
  originals.set(view, originalOf(original));
  return view;
}
