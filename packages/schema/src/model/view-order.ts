import { type EngineName, isName, isWord, tokenize } from '../sql/tokens.js';
import type { DatabaseView, QualifiedName } from './schema.js';

const AFTER_FROM = ['select', 'where', 'group', 'having', 'window', 'order', 'limit', 'values'];

/** Puts each view after those that it selects from. */
export function inOrderOfUse<T extends DatabaseView>(views: readonly T[], engine: EngineName): T[] {
  const ordered: T[] = [];
  const seen = new Set<T>();
  const visit = (view: T): void => {
    if (seen.has(view)) return;
    seen.add(view);
    for (const { name, schema } of sourcesIn(view.select ?? '', engine))
      views.filter((other) => other.name === name && (!schema || (other.schema ?? schema) === schema)).forEach(visit);
    ordered.push(view);
  };
  views.forEach(visit);
  return ordered;
}

/** What stands in FROM clauses. A column may have the name of a view too. */
function sourcesIn(select: string, engine: EngineName): QualifiedName[] {
  const sources: QualifiedName[] = [];
  const tokens = tokenize(select, engine).filter((token) => !isWord(token, 'only', 'lateral'));
  // For each open bracket, whether it is in its FROM clause.
  const inFrom = [false];
  let isExpected = false;
  for (const [i, token] of tokens.entries()) {
    if (token.text === '(') {
      inFrom.push(isExpected);
      continue;
    }
    if (token.text === ')') inFrom.pop();
    else if (isWord(token, 'from', ...AFTER_FROM)) inFrom[inFrom.length - 1] = token.value === 'from';
    else if (isExpected && isName(token))
      sources.push(
        tokens[i + 1]?.text === '.' ? { schema: token.value, name: tokens[i + 2]?.value } : { name: token.value },
      );
    isExpected = isWord(token, 'from', 'join') || (token.text === ',' && inFrom.at(-1) === true);
  }
  return sources;
}
