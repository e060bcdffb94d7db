-- tenon:format 1

-- tenon:up

create table shelf (name text);

-- tenon:down

drop table shelf;
