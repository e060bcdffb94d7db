import type { Declarations, FieldDeclaration, HookName, MemberDeclaration } from '../metadata/declarations.js';
import 'reflect-metadata';
import { MappingError } from '../errors/errors.js';
import { recordFor } from '../metadata/declarations.js';

// Standard field decorators never see their class. They reach it through context.metadata, which
// compilers provide only where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** Turns into a type that nothing matches, and that the compiler prints, where `Field` is not a `T`. */
type Fits<Field, T> = [NonNullable<Field>] extends [T] ? unknown : { 'the field must have the type': T };

type MemberContext = ClassFieldDecoratorContext | ClassAccessorDecoratorContext | ClassGetterDecoratorContext;

/** The type of a decorated property. A legacy decorator cannot see that of a private one. */
type FieldOf<This, Member> = Member extends { readonly access: { get(object: never): infer Field } }
  ? Field
  : Member extends keyof This
    ? This[Member]
    : never;

/**
 * Decorates a property whose values are of type `T`, as a legacy decorator or a standard one. A property of another
 * type is a compile error.
 */
export type FieldDecorator<T = unknown> = <This, Member extends string | Pick<MemberContext, 'kind'>>(
  target: This,
  property: Member & Fits<FieldOf<This, Member>, T>,
) => void;

/** Decorates an entity's class, as a legacy decorator or a standard one. */
export type EntityDecorator<T = object> = (
  target: abstract new (...args: never[]) => T,
  context?: ClassDecoratorContext,
) => void;

/** Decorates a method, as a legacy decorator or a standard one. */
export interface HookDecorator {
  (target: object, method: string, descriptor: PropertyDescriptor): void;
  (method: unknown, context: ClassMethodDecoratorContext): void;
}

type Key = string | symbol | DecoratorContext;

export function fieldDecorator<T>(declaration: MemberDeclaration): FieldDecorator<T> {
  return ((target: object | undefined, key: Key): void => {
    const member = memberOf(target, key);
    if (!member) return;
    const designType = typeof key === 'object' ? undefined : Reflect.getMetadata('design:type', target as object, key);
    const access = typeof key === 'object' && 'private' in key && key.private ? key.access : undefined;
    if (access && !('set' in access && 'get' in access))
      member.record.problems.push(`${member.name}: A #private getter cannot be mapped. Map the field behind it.`);
    else
      member.record.fields.push({
        ...declaration,
        property: member.name,
        designType,
        access: access as FieldDeclaration['access'],
      });
  }) as FieldDecorator<T>;
}

export function hookDecorator(name: HookName): HookDecorator {
  return ((target: object | undefined, key: Key, descriptor?: PropertyDescriptor): void => {
    const member = memberOf(target, key);
    const isMethod =
      typeof key === 'object' ? key.kind === 'method' && !key.private : typeof descriptor?.value === 'function';
    if (isMethod) member?.record.hooks.push({ name, method: member.name });
    else member?.record.problems.push(`${member.name}: A hook has to be a method, and not a #private one.`);
  }) as HookDecorator;
}

/** On a member, where other ORMs take some of these, it notes `misplaced` as a problem. */
export function classDecorator<T>(misplaced: string, declare: (record: Declarations) => void): EntityDecorator<T> {
  return (target: object | undefined, key?: Key): void => {
    if (key === undefined || (typeof key === 'object' && key.kind === 'class')) declare(recordFor(target as object));
    else {
      const member = memberOf(target, key);
      member?.record.problems.push(`${member.name}: ${misplaced}`);
    }
  };
}

/** Finds where to record a decorated member. One that no instance has is noted as a problem. */
function memberOf(target: object | undefined, key: Key): { record: Declarations; name: string } | undefined {
  const isStandard = typeof key === 'object';
  const name = isStandard ? key.name : key;
  const isStatic = isStandard ? 'static' in key && key.static : typeof target === 'function';
  const holder = isStandard ? key.metadata : isStatic ? target : target?.constructor;
  if (!holder) {
    throw new MappingError([
      `${String(name)}: The compiler gave the decorator no metadata object. Use TypeScript 5.2 or later.`,
    ]);
  }
  const record = recordFor(holder);
  if (typeof name !== 'string' || isStatic) {
    record.problems.push(
      `${String(name)}: Only an ordinary property of instances can be mapped: not a static or symbol one.`,
    );
    return undefined;
  }
  // Left unset, the first would read as what every object inherits. The second would read as a path.
  const clash =
    name in Object.prototype
      ? 'Every object has this name already'
      : name.includes('.') && 'A dot would be read as a path';
  if (!clash) return { record, name };
  record.problems.push(`${name}: ${clash}. Rename the property. A column can keep the name, with { name }.`);
  return undefined;
}
