import { subscribe } from 'node:diagnostics_channel';
import { format, inspect, isDeepStrictEqual } from 'node:util';
import type { StatementReport } from 'tenon-orm';
import type { Job, Outcome } from './job.js';

const CONTROL = /^(begin|commit|rollback|savepoint|release|pragma|set)\b/i;

let reached = new Set<number>();
let problems: Outcome = [];
let sent: string[] = [];
let printed: string[] = [];

subscribe('tenon:statement', (event) => {
  const { sql } = event as StatementReport;
  if (!CONTROL.test(sql)) sent.push(sql);
});

/** Runs an example, and compares what it does with what it shows. */
export async function observe({ lines, output }: Job, example: () => Promise<unknown>): Promise<Outcome> {
  reached = new Set();
  problems = [];
  begin();
  console.log = console.warn = (...values) => void printed.push(format(...values));
  try {
    await example();
  } catch (error) {
    return [...problems, { message: `The example throws ${error}` }];
  }
  for (const line of lines) if (!reached.has(line)) problems.push({ line, message: 'This result is never reached.' });
  if (output) {
    const actual = output.language === 'sql' ? sent.map((sql) => `${sql};`).join('\n') : printed.join('\n');
    const tidy = output.language === 'sql' ? tidySql : (text: string) => text.trim();
    if (!fits(tidy(actual), tidy(output.text))) problems.push({ message: `The real output is:\n${actual}` });
  }
  return problems;
}

/** Forgets what the fixtures sent and printed. */
export function begin(): void {
  sent = [];
  printed = [];
}

export function value<T>(line: number, actual: T, shown: unknown): T {
  const text = inspect(plain(actual), { depth: 6, breakLength: Number.POSITIVE_INFINITY });
  check(line, isDeepStrictEqual(plain(actual), plain(shown)), `The real value is ${text}`);
  return actual;
}

export async function failure(line: number, shown: string, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
    check(line, false, 'Nothing is thrown.');
  } catch (error) {
    const { name, message } = error as Error;
    const actual = `${name}: ${message}`.replace(/\s+/g, ' ');
    check(line, shown === name || fits(actual, shown), `The real error is ${actual}`);
  }
}

export const sentSoFar = (): number => sent.length;

export function statements<T>(line: number, shown: string, start: number, result: T): T {
  const verbs = sent.slice(start).map((sql) => sql.trimStart().split(/\s/, 1)[0].toUpperCase());
  const actual = verbs.join(', ') || 'nothing';
  check(line, actual === shown, `It really sends ${actual}`);
  return result;
}

type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;

/** A call of `is` compiles only with the value's own type. */
export function typeOf<T>(actual: T): { is<Shown>(...differs: Same<T, Shown> extends true ? [] : [real: T]): T } {
  return { is: () => actual };
}

/** For a statement that is shown not to compile. */
export function skip(_work: () => unknown): undefined {}

function check(line: number, holds: boolean, message: string): void {
  reached.add(line);
  if (!holds) problems.push({ line, message });
}

/** `…` stands for any text. */
function fits(actual: string, shown: string): boolean {
  const parts = shown.split('…').map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`, 's').test(actual);
}

function tidySql(sql: string): string {
  return sql.replace(/\$\d+/g, '?').replace(/\s+/g, ' ').replace(/\( /g, '(').replace(/ \)/g, ')').replace(/;? ?$/, '');
}

/** An instance compares as its own properties, since a comment cannot name its class. */
function plain(given: unknown, parents: unknown[] = []): unknown {
  if (parents.includes(given)) return '[Circular]';
  const inner = (member: unknown) => plain(member, [...parents, given]);
  if (Array.isArray(given)) return given.map(inner);
  if (given instanceof Map) return new Map([...given].map(([key, member]) => [inner(key), inner(member)]));
  if (given instanceof URL || Object.prototype.toString.call(given) !== '[object Object]') return given;
  return Object.fromEntries(Object.entries(given as object).map(([key, member]) => [key, inner(member)]));
}
