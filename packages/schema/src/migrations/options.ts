import { MigrationError } from 'tenon-orm';
import { badOptions, type OptionKinds } from 'tenon-orm/internal';

/** What every call that reads or writes migrations takes. Only the command reads `tenon.config.ts`. */
export interface DirectoryOptions {
  /** The folder of the migrations. By default `migrations`, in the working directory. */
  readonly directory?: string;
}

/** Checks all the options of a call. A misspelt `dryRun` must not run anything. */
export function directoryOf<Options extends DirectoryOptions>(
  call: string,
  options: Options,
  kinds: OptionKinds<Omit<Options, 'directory'>>,
): string {
  checkOptions(call, options, { ...kinds, directory: 'text' } as OptionKinds<Options>);
  return options.directory ?? 'migrations';
}

export function checkOptions<Options extends object>(
  call: string,
  options: Options,
  kinds: OptionKinds<Options>,
): void {
  const problems = badOptions(options, kinds);
  if (problems.length > 0) throw new MigrationError(`${call}: ${problems.join(' ')}`);
}
