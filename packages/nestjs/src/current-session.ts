import { type Orm, Session } from 'tenon-orm';

/**
 * A session whose every member is that of the current scope's. It has no others, so Nest can look for `then` or
 * `onModuleInit` on it outside any scope.
 */
export function currentSession(orm: Orm): Session {
  const front: Session = Object.create(Session.prototype);
  for (const name of Reflect.ownKeys(Session.prototype)) {
    if (name === 'constructor') continue;
    const member = Object.getOwnPropertyDescriptor(Session.prototype, name) as PropertyDescriptor;
    const forward = (...args: unknown[]): unknown => (member.get ?? member.value).apply(orm.current, args);
    Object.defineProperty(
      front,
      name,
      member.get ? { get: forward } : { value: forward, writable: true, configurable: true },
    );
  }
  // One that was bound to the session of the moment would serve later requests from that session.
  front.repository = orm.repository.bind(orm);
  return front;
}
