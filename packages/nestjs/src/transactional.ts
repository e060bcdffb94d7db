import { Inject, Optional } from '@nestjs/common';
import { MappingError, type Orm, SessionError, type TransactionOptions } from 'tenon-orm';
import { DEFAULT_NAME, getOrmToken, rootCall } from './tokens.js';

type AsyncMethod = (...args: never[]) => Promise<unknown>;

/** The options of `orm.transaction`, and the database to run in. */
export interface TransactionalOptions extends TransactionOptions {
  /** The `name` that `TenonModule.forRoot` was given. Unless given, the unnamed database. */
  readonly name?: string;
}

/**
 * Runs a method in `orm.transaction`, so that its work is committed before it resolves. It needs no request around
 * it.
 */
export function Transactional({
  name = DEFAULT_NAME,
  ...options
}: TransactionalOptions = {}): <M extends AsyncMethod>(
  target: object,
  key: string | symbol,
  descriptor: TypedPropertyDescriptor<M>,
) => void {
  return (target, key, descriptor) => {
    const method = descriptor?.value;
    if (typeof method !== 'function')
      throw new MappingError(['@Transactional(): It goes on an async method, not on a class or a property.']);
    // Through the injector, so that two applications in one process each get their own.
    const token = getOrmToken(name);
    Inject(token)(target, token);
    Optional()(target, token);

    async function transactional(
      this: Record<symbol, Orm | undefined> | undefined,
      ...args: never[]
    ): Promise<unknown> {
      const orm = this?.[token];
      if (orm) return orm.transaction(() => Reflect.apply(method as AsyncMethod, this, args), options);
      throw new SessionError(
        `${target.constructor.name}.${String(key)} has @Transactional(), but no database. Add ${rootCall(name)} to the root module's imports, and let Nest make the class.`,
      );
    }

    // Nest keeps routes, guards and schedules on the function itself.
    for (const kept of Reflect.getOwnMetadataKeys(method))
      Reflect.defineMetadata(kept, Reflect.getOwnMetadata(kept, method), transactional);
    Object.defineProperties(transactional, { name: { value: method.name }, length: { value: method.length } });
    descriptor.value = transactional as typeof descriptor.value;
  };
}
