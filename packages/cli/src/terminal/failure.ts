import { messageOf } from 'tenon-orm/internal';

export function describeFailure(error: unknown, withStack: boolean): string {
  const summary = `error: ${messageOf(error)}`;
  if (!withStack) return summary;
  // Stacks alone, since the other properties of a client library's error can hold its credentials.
  const chain = new Set<Error>();
  for (let link = error; link instanceof Error && !chain.has(link); link = link.cause) chain.add(link);
  return `${summary}\n\n${[...chain].map(({ stack }) => stack).join('\nCaused by ')}`;
}
