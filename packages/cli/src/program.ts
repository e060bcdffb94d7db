import { createRequire } from 'node:module';
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { check } from './commands/check.js';
import { diagram } from './commands/diagram.js';
import { baselineDatabase, mark, status } from './commands/history.js';
import { init } from './commands/init.js';
import { pullEntities } from './commands/pull.js';
import { down, up } from './commands/run-migrations.js';
import { create, generate, parseRename } from './commands/write-migrations.js';
import { Project } from './project/project.js';
import { describeFailure } from './terminal/failure.js';
import { say } from './terminal/output.js';
import { adviseOnUnknownCommands } from './unknown-command.js';

export function createProgram(): Command {
  const program = new Command('tenon')
    .description('Keeps a database and its entities in step.')
    .version(createRequire(import.meta.url)('tenon-orm/package.json').version)
    .option('-c, --config <file>', 'the config, in place of tenon.config.ts')
    .option('--url <url>', 'the database: postgres://… or sqlite:PATH')
    .option('--tsconfig <file>', 'the settings to compile TypeScript with')
    .option('--debug', 'show the stack trace of an error')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeErr: (text) => say(text.trimEnd()) })
    .exitOverride()
    .addHelpText('after', examples('init', 'migrate generate add_isbn', 'migrate up', 'check', 'help migrate'));

  program
    .command('init')
    .description('write a config and a first entity')
    .addHelpText('after', examples('init', 'init --url postgres://localhost/library'))
    .action(running(init));
  addMigrate(program);
  program
    .command('check')
    .description('compare the entities with the database, and exit 1 if they differ')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', examples('check', 'check --json --url sqlite:library.db'))
    .action(running(check));
  program
    .command('pull')
    .description('write entities for the tables of a database')
    .option('--out <folder>', 'where to write them', 'src/entities')
    .option('--schema <name>', 'a PostgreSQL schema to read; can be repeated', repeated(String))
    .option('--force', 'overwrite files that exist')
    .addHelpText('after', examples('pull --url sqlite:library.db', 'pull --schema public --schema sales --out src/db'))
    .action(running(pullEntities));
  program
    .command('diagram')
    .description('print the entities as a Mermaid ER diagram')
    .addHelpText('after', examples('diagram > schema.mmd'))
    .action(running(diagram));
  adviseOnUnknownCommands(program);
  return program;
}

export function reportFailure(program: Command, error: unknown): void {
  // Commander has printed its own, and ends --help this way too.
  if (error instanceof CommanderError) process.exitCode = error.exitCode;
  else {
    say(describeFailure(error, program.opts().debug === true));
    process.exitCode = 1;
  }
}

function addMigrate(program: Command): void {
  const migrate = program
    .command('migrate')
    .description('write, apply and revert migrations')
    .option('--dir <folder>', 'the folder of the migrations')
    .addHelpText('after', examples('migrate generate add_isbn', 'migrate up', 'migrate help down'));
  const command = (usage: string, description: string, ...uses: string[]): Command =>
    migrate
      .command(usage)
      .description(description)
      .addHelpText('after', examples(...uses.map((use) => `migrate ${use}`)));

  command(
    'generate <name>',
    'write the migration that the entities call for',
    'generate add_isbn',
    'generate rename_title --rename book.title=name',
  )
    .option(
      '--rename <old=new>',
      'a table or table.column to rename, by its names in SQL; can be repeated',
      repeated(parseRename),
    )
    .option('--no-renames', 'take nothing else for a rename')
    .option('--allow-data-loss', 'consent to steps that can lose data')
    .action(running(generate));
  command('create <name>', 'write an empty migration', 'create add_trigger', 'create fill_slugs --ts')
    .option('--ts', 'in TypeScript, in place of SQL')
    .action(running(create));
  command('up', 'apply the pending migrations', 'up', 'up --to add_isbn --dry-run')
    .option('--to <name>', 'the last one to apply')
    .option('--dry-run', 'print what would run, and change nothing')
    .action(running(up));
  command('down', 'revert the last migration, or more, without asking', 'down', 'down --count 2', 'down --to add_isbn')
    .addOption(new Option('--to <name>', 'the last one to keep').conflicts(['count', 'all']))
    .addOption(new Option('--count <number>', 'how many to revert').argParser(parseCount).conflicts('all'))
    .option('--all', 'revert every one')
    .option('--dry-run', 'print what would run, and change nothing')
    .action(running(down));
  command('status', 'list the migrations, and exit 1 if one is edited or unfinished', 'status', 'status --json')
    .option('--json', 'print the list as JSON')
    .action(running(status));
  command('baseline', 'start the history of a database that exists', 'baseline', 'baseline --to add_isbn')
    .option('--to <name>', 'the last migration whose changes the database has')
    .action(running(baselineDatabase));
  command('mark <name>', 'correct the history, and run nothing', 'mark add_isbn applied')
    .addArgument(new Argument('<state>').choices(['applied', 'pending']))
    .action(running(mark));
}

/** Commander calls an action with the arguments, the options and the command. Ours take the project first. */
function running<Options, Arguments extends string[]>(
  action: (project: Project, options: Options, ...args: Arguments) => Promise<void>,
): (this: Command) => Promise<void> {
  return async function () {
    const project = await Project.open(this.optsWithGlobals());
    await action(project, this.opts() as Options, ...(this.processedArgs as Arguments));
  };
}

function examples(...uses: readonly string[]): string {
  return `\nExamples:\n${uses.map((use) => `  tenon ${use}`).join('\n')}`;
}

function repeated<T>(parse: (text: string) => T): (text: string, earlier?: readonly T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function parseCount(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}
