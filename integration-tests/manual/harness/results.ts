import ts from 'typescript-5';
import { descendants, parse } from './names.js';

/** A result that an example shows in a comment. Lines count from 0, within the code. */
export interface Result {
  readonly kind: string;
  readonly text: string;
  readonly line: number;
  readonly firstLine: number;
}

export const RESULT =
  /\/\/ ?(=>|throws(?= [A-Z])|sends(?= [A-Z]| nothing)|type:|compile error:) *(.*(?:\n *\/\/ {2,}.*)*)/g;

/** Wraps each statement that shows a result in its check. Every line keeps its number. */
export function addChecks(code: string): { code: string; results: Result[]; strays: number[] } {
  const file = parse(code);
  const lineOf = (offset: number) => file.getLineAndCharacterOfPosition(offset).line;
  const nodes = descendants(file);
  const subjects = nodes.filter(
    (node) => ts.isExpressionStatement(node) || ts.isVariableStatement(node) || ts.isPropertyDeclaration(node),
  );
  const insertions: [offset: number, text: string][] = [];
  const results: Result[] = [];
  const strays: number[] = [];

  for (const { 1: kind, 2: shown, index } of code.matchAll(RESULT)) {
    const line = lineOf(index);
    const subject = subjects.find(({ end }) => end <= index && /^\s*(\/\/.*\n\s*)*$/.test(code.slice(end, index)));
    const text = shown
      .split(/\n *\/\/ +/)
      .map((part) => part.replace(/\s+\/\/ .*/, ''))
      .join(' ');
    const value = subject && expressionOf(subject);
    if (!subject || text === '' || (!value && kind !== 'compile error:')) {
      strays.push(line);
      continue;
    }
    results.push({ kind, text, line, firstLine: lineOf(subject.getStart()) });
    if (!value) continue;
    const [before, after] = checkOf(kind, text, line);
    // A later comment's check goes around an earlier one's.
    insertions.unshift([value.getStart(), before]);
    insertions.push([value.end, after]);
  }

  let checked = code;
  for (const [offset, text] of insertions.sort(([a], [b]) => a - b).reverse())
    checked = checked.slice(0, offset) + text + checked.slice(offset);
  return { code: checked, results, strays };
}

function expressionOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isExpressionStatement(node)) return node.expression;
  return ts.isVariableStatement(node) ? node.declarationList.declarations[0].initializer : undefined;
}

function checkOf(kind: string, text: string, line: number): [before: string, after: string] {
  const quoted = JSON.stringify(text);
  switch (kind) {
    case '=>':
      return [`__shown.value(${line}, `, `, ${text})`];
    case 'throws':
      return [`await __shown.failure(${line}, ${quoted}, async () => (`, '))'];
    case 'sends':
      return [`__shown.statements(${line}, ${quoted}, __shown.sentSoFar(), `, ')'];
    case 'type:':
      return ['__shown.typeOf(', `).is<${text}>()`];
    default:
      return ['__shown.skip(async () => (', '))'];
  }
}
