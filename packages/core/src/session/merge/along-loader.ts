import type { RawRow } from '../../driver/driver.js';
import { readColumn } from '../../mapper/read-column.js';
import type { EntityModel } from '../../metadata/model.js';
import { selectFrom, wholeRow } from '../../query/build/row-selects.js';
import { isVisible } from '../../query/rows/table-source.js';
import { Visibility } from '../../query/visibility.js';
import { ascending, fragment, inList, outputOf } from '../../sql/nodes.js';
import type { Select, SqlNode } from '../../sql/tree.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { BASIC } from '../../types/resolve-type.js';
import { RowLoader } from '../loading/row-loader.js';

const NULL: SqlNode = { ...fragment(['null']), isTerm: true };

/** A loader whose first select, that of a collection's members, brings other rows of their table along. */
export class AlongLoader extends RowLoader {
  /** Set once the rows have been read. */
  hidden: Set<Identity> | undefined;
  readonly #entity: EntityModel;
  readonly #keys: readonly Stored[][];

  constructor(
    { runtime, tracker, transaction, visibility }: RowLoader,
    entity: EntityModel,
    keys: readonly Stored[][],
  ) {
    super(runtime, tracker, transaction, visibility);
    this.#entity = entity;
    this.#keys = keys;
  }

  // select * from (select line.*, row_number() over (…) from line where order_id in (…)
  //   union all select line.*, case when visible then 0 else -1 end from line where id in (…))
  override async select(members: Select): Promise<RawRow[]> {
    if (this.hidden || this.#keys.length === 0) return super.select(members);
    const entity = this.#entity;
    const type = BASIC.integer;
    const window = { partitionBy: [], orderBy: members.orderBy ?? [], frame: undefined };
    const rank: SqlNode = { kind: 'aggregate', name: 'row_number', args: [], window, type, nullable: false };
    const left = { ...members, with: undefined, orderBy: undefined, columns: [...members.columns, rank] };
    const right = selectFrom(this, entity, Visibility.ALL, (place) => ({
      columns: [
        ...wholeRow(place),
        ...members.columns.slice(entity.table.columns.length).map(() => NULL),
        fragment(['case when ', isVisible(entity, place.source, this.visibility), ' then 0 else -1 end'], type),
      ],
      where: inList(place.key(), this.#keys),
    }));
    const from = { body: { operator: 'union all' as const, left, right: { ...right, with: undefined } } };
    const columns = left.columns.map((node, i) => outputOf(from, i, { type: node.type, nullable: true }));
    const rows = await super.select({
      with: members.with || right.with ? [...(members.with ?? []), ...(right.with ?? [])] : undefined,
      columns,
      from,
      orderBy: members.orderBy && [ascending(columns[columns.length - 1])],
    });

    const { dialect } = this.runtime.database;
    const [own, others]: RawRow[][] = [[], []];
    this.hidden = new Set();
    for (const raw of rows) {
      const place = Number(raw.pop());
      if (place > 0) own.push(raw);
      else if (place === 0) others.push(raw.slice(0, entity.table.columns.length));
      else
        this.hidden.add(identityOf(entity.table.key.map((column) => readColumn(dialect, column, raw[column.index]))));
    }
    this.track(entity, others);
    return own;
  }
}
