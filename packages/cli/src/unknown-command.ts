import type { Command } from 'commander';
import { suggest } from 'tenon-orm/internal';

/** What other tools call the commands under `migrate`. */
const HABITS = new Map([
  ['run', 'up'],
  ['apply', 'up'],
  ['deploy', 'up'],
  ['latest', 'up'],
  ['revert', 'down'],
  ['rollback', 'down'],
  ['undo', 'down'],
  ['show', 'status'],
  ['list', 'status'],
]);

/** Commander alone says nothing more of a name that is not a near miss. */
export function adviseOnUnknownCommands(program: Command): void {
  const migrate = program.commands.find((command) => command.name() === 'migrate') as Command;
  for (const group of [program, migrate]) {
    group.on('command:*', ([typed]: string[]) => {
      const word = typed.replace(/^migrat(?:e|ions?):/, '');
      const meant = HABITS.get(word) ?? namesIn(migrate).find((name) => name === word);
      const advice = meant ? `Did you mean "tenon migrate ${meant}"?` : suggest(typed, namesIn(group));
      group.error(`error: unknown command '${typed}'. ${advice}`);
    });
  }
}

function namesIn(group: Command): string[] {
  return group.commands.map((command) => command.name());
}
