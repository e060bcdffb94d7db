import type { Engine } from '../support/engines.js';

/** What both engines have. */
function shared(engine: Engine): string {
  const key = engine.pick({ sqlite: 'integer primary key', postgres: 'serial primary key' });
  const later = engine.pick({ sqlite: 'references people (id) deferrable initially deferred', postgres: '' });
  return `
    create table countries (id ${key}, code char(2) not null unique, name text not null default 'Nowhere');
    create table teams (id ${key}, name varchar(40) not null, captain_id integer ${later});
    create table people (
      id ${key},
      email text not null,
      state varchar(10) not null default 'new' check (state in ('new', 'it''s on')),
      score integer not null default -1 constraint fair_score check (score < 100),
      height double precision default 1.5,
      pay numeric(8, 2) not null default 0,
      is_admin boolean not null default false,
      joined timestamp not null default current_timestamp,
      left_on date,
      double_score integer generated always as (score * 2) stored,
      team_id integer references teams (id) on delete set null,
      parent_id integer references people (id),
      country_code char(2) not null references countries (code) on update cascade
    );
    create unique index one_email on people (lower(email)) where left_on is null;
    create index by_score on people (score desc, email) where score > 0;
    create index by_length on people (length(email));
    create index people_team on people (team_id, joined desc);
    create index people_joined_idx on people (joined);
    create table passports (person_id integer primary key references people (id) on delete cascade, number text not null);
    create table desks (id ${key}, owner_id integer not null default 1 unique references people (id));
    create table matches (
      id ${key}, home_team_id integer not null references teams (id), away_team_id integer not null references teams (id),
      constraint one_match unique (home_team_id, away_team_id)
    );
    create table follows (
      follower_id integer not null references people (id), followee_id integer not null references people (id),
      primary key (follower_id, followee_id)
    );
    create table team_countries (
      country_id integer not null references countries (id), team_id integer not null references teams (id),
      primary key (team_id, country_id)
    );
    create index team_countries_back on team_countries (country_id, team_id);
    create table memberships (
      team_id integer not null references teams (id), person_id integer not null references people (id), since date,
      primary key (team_id, person_id)
    );
    create table orders (tenant text not null, no integer not null, placed date, primary key (tenant, no));
    create table order_lines (
      line integer not null, order_no integer not null, tenant text not null, primary key (tenant, order_no, line),
      foreign key (order_no, tenant) references orders (no, tenant) on delete cascade
    );
    create table refunds (
      tenant text not null, id integer not null, order_no integer, primary key (tenant, id),
      foreign key (tenant, order_no) references orders (tenant, no)
    );
    create table accounts (id bigint primary key);
    create table cards (id ${key}, account_id integer not null references accounts (id));
    create table audit_log (what text not null default 'x', person_id integer references people (id) on delete cascade);
    create index audit_by_person on audit_log (person_id, what);
    create table "user" (id ${key}, user_name text, "userName" text, "User Name" text);
    create table users (id ${key}, "user" text, user_id integer references "user" (id));
    create view team_sizes as select t.name, count(*) as size from teams t join people p on p.team_id = t.id group by t.name;

    ${engine.pick({ sqlite: '', postgres: 'alter table teams add foreign key (captain_id) references people deferrable initially deferred;' })}
    insert into countries (code, name) values ('NO', 'Norway');
    insert into teams (name) values ('Red'), ('Blue');
    insert into people (email, team_id, country_code) values ('a@example.com', 1, 'NO');
    insert into people (email, team_id, parent_id, country_code, state) values ('b@example.com', 1, 1, 'NO', 'it''s on');
    update teams set captain_id = 1 where id = 1;
    insert into passports values (1, 'P1');
    insert into desks (owner_id) values (2);
    insert into matches (home_team_id, away_team_id) values (1, 2);
    insert into follows values (1, 2);
    insert into team_countries values (1, 2);
    insert into memberships values (2, 1, '2020-02-29');
    insert into orders values ('t', 7, null);
    insert into order_lines values (1, 7, 't');
    insert into refunds values ('t', 1, 7), ('t', 2, null);
    insert into accounts values (5);
    insert into cards (account_id) values (5);
    insert into audit_log values ('same', 1), ('same', 1);
    insert into "user" (user_name, "userName", "User Name") values ('a', 'b', 'c');
    insert into users ("user", user_id) values ('d', 1);`;
}

const POSTGRES = `
  create type mood as enum ('sad', 'fine');
  create type point3 as (x integer, y integer);
  create domain positive as integer check (value > 0);
  create domain "Slug" as varchar(20) not null default 'none';
  create table documents (
    id uuid primary key default gen_random_uuid(),
    position integer generated always as identity,
    mood mood not null default 'fine',
    moods mood[] not null default '{}',
    hours positive default 1,
    slug "Slug",
    tags varchar(9)[],
    sizes smallint[] default array[1, 2],
    body jsonb not null default '{"a": 1}',
    words tsvector,
    during tstzrange,
    pages int4range,
    wait interval default '1 day',
    place point3,
    hosts inet[],
    big bigint default 9007199254740993,
    unique nulls not distinct (hours, slug),
    exclude using gist (pages with &&)
  );
  create index on documents using gin (words);
  create index on documents (mood) where mood <> 'sad';
  create function nothing() returns trigger language plpgsql as 'begin return new; end';
  create trigger touch before update on documents for each row execute function nothing();
  create table readings (
    id bigserial, taken date not null, document_id uuid references documents, primary key (id, taken)
  ) partition by range (taken);
  create table readings_2026 partition of readings for values from ('2026-01-01') to ('2027-01-01');
  create table mood_labels (mood mood primary key, rank integer not null, unique (rank) deferrable initially deferred);
  create table diaries (id serial primary key, mood mood references mood_labels);
  create table "Users" (id serial primary key, "ID" integer);
  comment on table documents is 'Anything written.';
  comment on column documents.hours is 'Time to read it.\nAsk a@example.com, and mind */ and @internal.';
  comment on column readings.document_id is 'What was read.';
  create materialized view moods as select mood, count(*) from documents group by mood;

  insert into documents (moods, tags, words, during, pages, place, hosts)
    values ('{sad,fine}', '{a,b}', 'fat cat', '[2026-01-01,2026-02-01)', '[1,5)', (1, 2), '{192.0.2.1}');
  insert into readings (taken, document_id) select '2026-03-01', id from documents;
  insert into mood_labels values ('sad', 1);
  insert into diaries (mood) values ('sad');
  insert into "Users" ("ID") values (9);
  refresh materialized view moods;`;

const SQLITE = `
  create table documents (
    id text primary key,
    body json,
    amount money,
    anything,
    ratio numeric,
    vast decimal(20, 4),
    title text collate nocase unique,
    short text generated always as (substr(title, 1, 2)) virtual,
    made text not null default (datetime('now'))
  ) without rowid;
  create trigger touch after update of title on documents begin update documents set ratio = 2 where id = new.id; end;
  create table readings (id int primary key, data any, count integer not null default 0) strict;
  create virtual table notes using fts5 (text);

  insert into documents (id, body, amount, anything, ratio, vast, title) values ('a', '{"a":1}', 1.5, x'01', 0.5, 2.25, 'Cat');
  insert into readings values (1, 'x', 5000000000);
  insert into notes values ('fat cat');`;

export function hardSchema(engine: Engine): string {
  return shared(engine) + engine.pick({ sqlite: SQLITE, postgres: POSTGRES });
}

export function tablesOf(engine: Engine): string[] {
  return [...hardSchema(engine).matchAll(/create (?:table|view) (\S+)/g)].map(([, name]) => name);
}
