-- An embedding that no product uses is kept for a day, since an import under way may be about to.
create table catalog.embeddings (
    name      text collate "C" primary key,
    vector    bytea       not null,
    stored_at timestamptz not null default now()
);

create table catalog.products (
    id        text collate "C" primary key,
    name      text collate "C" not null references catalog.embeddings,
    price     numeric check (price >= 0),
    price_max numeric check (price_max >= price),
    url       text
);

create index on catalog.products (name);

create table catalog.version (version bigint not null);
insert into catalog.version values (0);

create table catalog.uploads (
    upload    uuid,
    part      integer,
    data      bytea       not null,
    stored_at timestamptz not null default now(),
    primary key (upload, part)
);
