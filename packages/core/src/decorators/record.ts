import 'reflect-metadata';
import { MappingError } from '../errors/errors.js';
import { type ColumnDeclaration, type RelationDeclaration, recordFor } from '../metadata/declarations.js';

// Standard field decorators never see their class. They reach it through context.metadata, which
// compilers provide only where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** Turns into a type that nothing matches, and that the compiler prints, where `Field` is not a `T`. */
type Fits<Field, T> = [NonNullable<Field>] extends [T] ? unknown : { 'the field must have the type': T };

/** Decorates a property whose values are of type `T`, as a legacy decorator or a standard one. */
export interface FieldDecorator<T = unknown> {
  <This extends object, K extends string>(
    target: This,
    property: K & (K extends keyof This ? Fits<This[K], T> : unknown),
  ): void;
  <This, Field>(value: undefined, context: ClassFieldDecoratorContext<This, Field> & Fits<Field, T>): void;
}

/** Decorates an entity's class, as a legacy decorator or a standard one. */
export type EntityDecorator<T = object> = (
  target: abstract new (...args: never[]) => T,
  context?: ClassDecoratorContext,
) => void;

export function fieldDecorator<T>(declaration: ColumnDeclaration | RelationDeclaration): FieldDecorator<T> {
  return (target: object | undefined, key: string | symbol | DecoratorContext): void => {
    const isStandard = typeof key === 'object';
    const name = isStandard ? key.name : key;
    const isStatic = isStandard ? 'static' in key && key.static : typeof target === 'function';
    const holder = isStandard ? key.metadata : isStatic ? target : target?.constructor;
    if (!holder) {
      throw new MappingError([
        `${String(name)}: The compiler gave the decorator no metadata object. Use TypeScript 5.2 or later.`,
      ]);
    }
    if (
      typeof name !== 'string' ||
      name === '__proto__' ||
      isStatic ||
      (isStandard && 'private' in key && key.private)
    ) {
      recordFor(holder).problems.push(
        `${String(name)}: Only an ordinary property of instances can be mapped: not a static, #private or symbol one.`,
      );
      return;
    }
    const designType = isStandard ? undefined : Reflect.getMetadata('design:type', target as object, name);
    recordFor(holder).fields.push({ ...declaration, property: name, designType });
  };
}
