import type { TableModel } from 'tenon-orm/driver';

const NAME = String.raw`(?:"(?:[^"]|"")*"|[\p{L}\p{N}_$]+)`;
const TOKENS = new RegExp(String.raw`--.*|/\*[^]*?\*/|'(?:[^']|'')*'|${NAME}(?:\s*\.\s*${NAME})*|[(),]`, 'gu');
const AFTER_FROM = new Set(['select', 'where', 'group', 'having', 'window', 'order', 'limit', 'values']);

/** Puts each view after those that it selects from. */
export function inOrderOfUse(views: readonly TableModel[]): TableModel[] {
  const ordered: TableModel[] = [];
  const seen = new Set<TableModel>();
  const visit = (view: TableModel): void => {
    if (seen.has(view)) return;
    seen.add(view);
    for (const [name, schema] of sourcesIn(view.view ?? ''))
      views.filter((other) => other.name === name && (!schema || (other.schema ?? schema) === schema)).forEach(visit);
    ordered.push(view);
  };
  views.forEach(visit);
  return ordered;
}

/** The name, and then any schema, of what stands in FROM clauses. A column may have the name of a view too. */
function sourcesIn(select: string): string[][] {
  const sources: string[][] = [];
  // For each open bracket, whether it is in its FROM clause.
  const inFrom = [false];
  let isExpected = false;
  for (const [token] of select.matchAll(TOKENS)) {
    const word = token.toLowerCase();
    if (/^(?:--|\/\*|')/.test(token) || word === 'only' || word === 'lateral') continue;
    if (token === '(') {
      inFrom.push(isExpected);
      continue;
    }
    if (token === ')') inFrom.pop();
    else if (word === 'from' || AFTER_FROM.has(word)) inFrom[inFrom.length - 1] = word === 'from';
    else if (isExpected) sources.push((token.match(new RegExp(NAME, 'gu')) ?? []).map(unquoted).reverse());
    isExpected = word === 'from' || word === 'join' || (token === ',' && inFrom.at(-1) === true);
  }
  return sources;
}

function unquoted(name: string): string {
  return name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase();
}
