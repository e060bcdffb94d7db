import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** Runs a script of this folder in a fresh process, and returns the JSON that it prints. */
export function runChild<T>(
  script: string,
  args: readonly string[],
  nodeFlags: readonly string[] = [],
  node: string = process.execPath,
): T {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(node, [...nodeFlags, path, ...args], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
}

/** A process that stays, warm, and does nothing but when it is asked. Its script calls `serve`. */
export interface Worker<Question, Answer> {
  ask(question: Question): Promise<Answer>;
  stop(): Promise<void>;
}

export async function startWorker<Question, Answer>(
  script: string,
  args: readonly string[],
  nodeFlags: readonly string[] = [],
  node: string = process.execPath,
): Promise<Worker<Question, Answer>> {
  const child = fork(fileURLToPath(new URL(script, import.meta.url)), args, {
    execPath: node,
    execArgv: [...nodeFlags],
  });
  const ended = once(child, 'exit');
  const next = (): Promise<Answer> =>
    Promise.race([
      once(child, 'message').then(([answer]) => answer),
      ended.then(() => Promise.reject(new Error(`${script} ${args[0]} has failed.`))),
    ]);
  await next();
  return {
    ask(question): Promise<Answer> {
      child.send({ question });
      return next();
    },
    async stop(): Promise<void> {
      if (child.connected) child.disconnect();
      await ended;
    },
  };
}

export function serve<Question, Answer>(answer: (question: Question) => Promise<Answer>, close: () => unknown): void {
  process.on('message', async ({ question }: { question: Question }) => process.send?.(await answer(question)));
  process.on('disconnect', close);
  process.send?.('ready');
}

export function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * fraction)];
}
