-- tenon:format 1
-- tenon:transaction off

-- tenon:up

create index shelf_name on shelf (name);

-- tenon:down

drop index shelf_name;
