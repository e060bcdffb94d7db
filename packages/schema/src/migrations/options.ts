import { MigrationError } from 'tenon-orm';
import { badOptions, type OptionKinds } from 'tenon-orm/internal';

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
  const problems = badOptions(options, { ...kinds, directory: 'text' } as OptionKinds<Options>);
  if (problems.length > 0) throw new MigrationError(`${call}: ${problems.join(' ')}`);
  return options.directory ?? 'migrations';
}
