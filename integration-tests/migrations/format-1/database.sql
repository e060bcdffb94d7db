create table shelf (name text);
create index shelf_name on shelf (name);
insert into shelf values ('Poésie');

create table tenon_migrations (
  "name" text not null primary key,
  "format" integer not null,
  "position" integer not null,
  "checksum" text not null,
  "state" text not null,
  "applied_at" text not null
);
insert into tenon_migrations values
  ('20260105090000_shelves', 1, 1, 'sql:3fbf6f0c73a28d02c159649cddc50e803937c747d3d1d04b3f44d08e837aad3b', 'applied', '2026-01-08T10:00:00.000Z'),
  ('20260107090000_first_shelf', 1, 2, 'js:d714dc448e069637af69b89a31ae5d591b7c3a98a1bc797d5268805f60f875b7', 'applied', '2026-01-08T10:00:01.000Z'),
  ('20260106090000_index', 1, 3, 'sql:df1ccc0346fe0389b7da737056d71d93705e3f015bdf0c397f762faf6001f743', 'applied', '2026-01-09T10:00:00.000Z');
