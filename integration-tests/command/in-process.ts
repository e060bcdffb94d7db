import { vi } from 'vitest';
import type * as Program from '../../packages/cli/src/program.js';
import type { Outcome } from '../toolchain/project.js';

/** Runs the built command in the test's own process, which saves starting Node and loading the package each time. */
export async function runInProcess(
  command: string,
  args: readonly string[],
  folder: string,
  variables: NodeJS.ProcessEnv,
): Promise<Outcome> {
  const { createProgram, reportFailure }: typeof Program = await import(command.replace(/main\.js$/, 'program.js'));
  const [argv, env, cwd] = [process.argv, { ...process.env }, process.cwd()];
  const printed = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  try {
    enter([process.execPath, command, ...args], variables, folder);
    const program = createProgram();
    await program.parseAsync().catch((error) => reportFailure(program, error));
    return { code: process.exitCode ?? 0, ...printed };
  } finally {
    enter(argv, env, cwd);
    for (const spy of spies) spy.mockRestore();
  }
}

function enter(argv: string[], variables: NodeJS.ProcessEnv, folder: string): void {
  process.argv = argv;
  process.exitCode = undefined;
  process.chdir(folder);
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(variables)) if (value !== undefined) process.env[name] = value;
}
