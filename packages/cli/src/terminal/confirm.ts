import { createInterface } from 'node:readline';
import { CommandError } from '../command-error.js';

export function canAsk(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

/** Asks until the answer is yes or no. There is no default, since either mistake can cost data. */
export async function confirm(question: string): Promise<boolean> {
  const lines = createInterface({ input: process.stdin, output: process.stderr, prompt: `${question} (y/n) ` });
  try {
    lines.prompt();
    for await (const line of lines) {
      if (/^(?:y|yes|n|no)$/i.test(line.trim())) return /y/i.test(line);
      lines.prompt();
    }
  } finally {
    lines.close();
  }
  process.stderr.write('\n');
  throw new CommandError('Cancelled. Nothing was written.');
}
