import { SessionError } from '../../errors/errors.js';
import { describeState, type EntityState } from '../../instances/entity-state.js';
import { holdsValueOf, isInAbsentValue } from '../../instances/fields.js';
import type { ColumnModel, ForeignKeyModel } from '../../metadata/model.js';
import { isField } from '../../metadata/model.js';
import { type Cell, Generated, isSameCell } from '../row-change.js';
import { addIssue, type Entry, give } from './change-set.js';
import { fallBack } from './fall-back.js';
import { type Findings, isAssigned } from './findings.js';
import { inheritKeys } from './inherit-keys.js';
import { hasIssueAround } from './read-properties.js';

/**
 * Completes the cells of every surviving entry with foreign keys and defaults.
 * A preview calls no default function, and leaves those values unknown.
 */
export function settleCells(survivors: readonly Entry[], findings: Findings): void {
  survivors.forEach((entry) => {
    if (entry.state.carried) adoptCarriedParents(entry);
    if (entry.state.status === 'new') drawKeys(entry, findings);
  });
  if (findings.hasNew) inheritKeys(survivors, findings);
  survivors.forEach((entry) => {
    settle(entry, findings);
  });
}

/** Other rows may point to these columns, so they come first. */
function drawKeys(entry: Entry, findings: Findings): void {
  for (const { columns } of entry.state.model.table.lookups) {
    for (const column of columns)
      if (entry.cells[column.index] === undefined && column.fallback) fallBack(entry, column, findings);
  }
}

function adoptCarriedParents(entry: Entry): void {
  for (const [foreignKey, parent] of entry.state.carried ?? []) {
    if (entry.parents?.[foreignKey.index] !== undefined || isAssigned(entry, foreignKey)) continue;
    entry.parents ??= [];
    entry.parents[foreignKey.index] = parent;
  }
}

function settle(entry: Entry, findings: Findings): void {
  const { state, cells } = entry;
  const { model } = state;
  for (const foreignKey of model.foreignKeys) {
    const parent = entry.parents?.[foreignKey.index];
    if (parent) pointAt(entry, foreignKey, parent, findings);
    else if (parent === null) pointNowhere(entry, foreignKey);
  }
  // Only a preview meets a reference, and knows no more of it than its key and its new parents.
  if (state.status === 'reference') return;
  if (entry.parents && state.status === 'stored') checkSharedColumns(entry, findings);
  for (const column of model.columns) {
    if (column.holder && hasIssueAround(entry, column)) continue;
    if (cells[column.index] === undefined && state.status === 'new') fallBack(entry, column, findings);
    if (cells[column.index] !== null) continue;
    if (
      column.requiredIn ? !isInAbsentValue(state.entity, column) : !column.nullable && state.row[column.index] !== null
    ) {
      addIssue(entry, column.label, 'It is null, and its column is not nullable. Give it a value.');
    }
  }
}

/** A relation that changes a shared column must not take another foreign key along to a row that nobody chose. */
function checkSharedColumns({ state, cells, parents }: Entry, findings: Findings): void {
  const { foreignKeys } = state.model;
  const isChanged = ({ index }: ColumnModel): boolean => cells[index] !== state.row[index];
  for (const foreignKey of foreignKeys) {
    const { columns, targetKey } = foreignKey;
    const parent = parents?.[foreignKey.index];
    if (parent === null) continue;
    for (const [i, column] of columns.entries()) {
      const mover =
        isChanged(column) &&
        foreignKeys.find(
          (other) => other !== foreignKey && parents?.[other.index] !== undefined && other.columns.includes(column),
        );
      if (!mover) continue;
      const isMeant = parent
        ? isSameCell(
            column,
            cells[column.index] as Cell,
            (findings.find(parent)?.cells ?? parent.row)[targetKey.columns[i].index],
          )
        : isAssignedTo(state, column) ||
          columns.some((own) => !mover.columns.includes(own) && (cells[own.index] === null || isChanged(own)));
      if (isMeant) continue;
      throw new SessionError(
        `${nameOf(mover)} of ${describeState(state)} changes the column "${column.name}", which ${nameOf(foreignKey)} uses too. Set both, so that they agree on it.`,
      );
    }
  }
}

function isAssignedTo({ entity, row }: EntityState, column: ColumnModel): boolean {
  return isField(column) && !holdsValueOf(entity, column, row);
}

function pointAt(entry: Entry, foreignKey: ForeignKeyModel, parent: EntityState, findings: Findings): void {
  const parentEntry = parent.status === 'new' ? findings.find(parent) : undefined;
  if (parent.status === 'new' && (!parentEntry || parentEntry.removal)) {
    throw new SessionError(
      `${nameOf(foreignKey)} of ${describeState(entry.state)} is ${describeState(parent)} that will not be saved, since it was removed. Point it elsewhere, or remove both.`,
    );
  }
  const { targetKey, target, columns } = foreignKey;
  const isPrimary = targetKey.columns === target.key;
  const key = (isPrimary ? parentEntry : findings.find(parent))?.cells ?? parent.row;
  for (let i = 0; i < columns.length; i++) {
    const part = targetKey.columns[i];
    const cell = key[part.index];
    // A parent without its key has an issue of its own.
    if (
      cell === undefined || cell === null
        ? !isPrimary && part.nullable && parent.status !== 'reference'
        : cell === columns[i].none
    ) {
      addIssue(
        entry,
        foreignKey.relation?.property ?? columns[i].label,
        `It cannot point to ${describeState(parent)}, whose ${part.label} stands for no row. Give that another value.`,
      );
    }
    put(entry, foreignKey, columns[i], cell ?? new Generated());
  }
}

function pointNowhere(entry: Entry, foreignKey: ForeignKeyModel): void {
  const {
    clearable,
    relation,
    columns,
    followers: [inverse],
  } = foreignKey;
  if (clearable.length === 0) {
    const otherwise = inverse
      ? `, remove the entity, or give ${inverse.label} { orphanRemoval: true }`
      : ', or remove the entity';
    addIssue(
      entry,
      relation?.property ?? columns[0].label,
      `It is required, and would be left empty. Assign another${otherwise}.`,
    );
  }
  for (const column of clearable) put(entry, foreignKey, column, null);
}

function put(entry: Entry, foreignKey: ForeignKeyModel, column: ColumnModel, cell: Cell): void {
  const { state, cells } = entry;
  const current = cells[column.index];
  if (isSameCell(column, cell, current)) return;
  const wasSet =
    state.status === 'new' ? current !== undefined && current !== null : current !== state.row[column.index];
  if (wasSet) {
    throw new SessionError(
      `${nameOf(foreignKey)} of ${describeState(state)} disagrees with the value given to its column "${column.name}" through ${column.label}. Set one of them, or make them agree.`,
    );
  }
  cells[column.index] = cell;
  give(entry, column);
}

function nameOf({ relation, table, columns }: ForeignKeyModel): string {
  return relation?.label ?? `${table.label}.${columns[0].label}`;
}
