import { messageOf } from '../../errors/wording.js';
import type { FlushEvent, Plugin } from '../plugin.js';

export async function tellOfCommit(plugins: readonly Plugin[], event: FlushEvent): Promise<void> {
  for (const plugin of plugins) {
    try {
      await plugin.afterCommit?.(event);
    } catch (error) {
      // Rejecting would report a stored commit as failed.
      process.emitWarning(`afterCommit of the plugin "${plugin.name}" threw: ${messageOf(error)}`, 'TenonWarning');
    }
  }
}
