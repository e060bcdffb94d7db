export const format = 1;

export const up = ({ execute }) => execute("insert into shelf values ('Poésie')");

export const down = ({ execute }) => execute('delete from shelf');
