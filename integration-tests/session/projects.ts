import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey, type Relation, Version } from 'tenon-orm';
import { make, type TestDatabase } from '../support/database.js';

@Entity('project')
export class Project {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @Column('json', { default: { seen: [] } }) settings!: { seen: string[] };
  @OneToMany(
    () => Task,
    (t) => t.project,
    { cascadeRemove: true },
  )
  tasks: Task[] = [];
}

@Entity('label')
export class Label {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) name!: string;
  @ManyToMany(
    () => Task,
    (t) => t.labels,
  )
  tasks: Task[] = [];
}

@Entity('task')
export class Task {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('integer') hours = 0;
  @Version() version!: number;
  @ManyToOne(() => Project, { nullable: true }) project?: Relation<Project> | null;
  @ManyToMany(() => Label) labels: Label[] = [];
}

/** Its foreign key is a plain number, which the program fills in. */
@Entity('note')
export class Note {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('integer', { references: () => Project, onDelete: 'cascade' }) projectId!: number;
}

export const projects = [Project, Label, Task, Note];

export const project = (name: string, tasks: Task[] = []): Project => make(Project, { name, tasks });
export const task = (name: string, labels: Label[] = []): Task => make(Task, { name, labels });
export const label = (name: string): Label => make(Label, { name });

/** Every row, by names rather than keys, since a retried commit may draw other keys. */
export function contents(db: TestDatabase): Promise<unknown[]> {
  return db.column(`
    select 'project ' || name from project
    union all select 'label ' || name from label
    union all select 'task ' || t.name || ' in ' || coalesce(p.name, 'none') || ', ' || t.hours || 'h'
      from task t left join project p on p.id = t.project_id
    union all select 'note ' || n.name || ' on ' || p.name from note n join project p on p.id = n.project_id
    union all select 'link ' || t.name || ' ' || l.name
      from task_labels x join task t on t.id = x.task_id join label l on l.id = x.label_id
    order by 1`);
}
