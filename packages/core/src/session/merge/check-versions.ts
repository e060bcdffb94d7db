import { describeState, type EntityState, keyOf } from '../../instances/entity-state.js';
import type { FieldModel, TableModel } from '../../metadata/model.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { ensure } from '../../unit-of-work/ensure.js';
import type { Merging } from './draft.js';

/**
 * Data can be newer than an entity that the session read earlier. Its version would then pass, while a value that
 * equals the old snapshot would not be written.
 */
export async function refuseOutdatedEntities(merging: Merging): Promise<void> {
  const behind = new Map<TableModel, Map<Identity, EntityState>>();
  for (const { state, values, model } of merging.drafts) {
    const { version } = model.table;
    if (version && state?.status === 'stored' && Number(values.get(version)) > Number(state.row[version.index]))
      ensure(behind, model.table, () => new Map()).set(identityOf(keyOf(state)), state);
  }
  for (const [table, states] of behind) {
    const version = table.version as FieldModel;
    const keys = [...states.values()].map(keyOf);
    const found = await merging.loader.selectColumns(table, [version], keys, (key) => states.get(key)?.model);
    for (const [key, state] of states)
      if (found.get(key)?.[0] !== state.row[version.index])
        merging.complain(
          version.property,
          `The data is newer than ${describeState(state)} as this session read it. Refresh the entity first.`,
        );
  }
}
