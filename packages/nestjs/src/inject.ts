import { Inject } from '@nestjs/common';
import { getOrmToken, getRepositoryToken, getSessionToken, type RepositoryTarget } from './tokens.js';

type Injection = PropertyDecorator & ParameterDecorator;

/** Injects the repository of an entity, or one of your own class. `TenonModule.forFeature` has to list it. */
export function InjectRepository(target: RepositoryTarget, name?: string): Injection {
  return Inject(getRepositoryToken(target, name));
}

/** Injects a `Session` that a singleton can keep: each call goes to the session of the current request or scope. */
export function InjectSession(name?: string): Injection {
  return Inject(getSessionToken(name));
}

/** Injects the `Orm` of a named database. For the unnamed one, the parameter's type is enough. */
export function InjectOrm(name?: string): Injection {
  return Inject(getOrmToken(name));
}
