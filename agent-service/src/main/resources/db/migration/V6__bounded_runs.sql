-- Release 0.1.0 goes on running beside this schema: every new column has a default, and its deletes cascade.

-- The latest version of the journal's format that the replica reads.
alter table orchestrator.replicas add column format integer not null default 1;

alter table orchestrator.runs
    -- The latest version among its journal's rows.
    add column format      integer not null default 1,
    -- Of its own steps, for the budgets that a tree of runs shares.
    add column tokens      bigint  not null default 0,
    -- A sweep has taken it, and no other does before this time or the run's next write.
    add column swept_until timestamptz;

-- Large outputs, as UTF-8 JSON. The journal names them by their digest.
create table orchestrator.payloads (
    run_id  uuid  not null references orchestrator.runs on delete cascade,
    digest  text  not null,
    content bytea not null,
    -- As much of it as a model is shown, so that a prompt reads no more.
    excerpt bytea not null,
    primary key (run_id, digest)
);

-- Results that came while their run could not be taken into memory. They leave once it has stored them.
create table orchestrator.kept_results (
    run_id      uuid        not null references orchestrator.runs on delete cascade,
    call_id     text        not null,
    retryable   boolean     not null,
    swept_until timestamptz not null default now(),
    result      text        not null,
    primary key (run_id, call_id)
);
create index kept_results_due on orchestrator.kept_results (swept_until);

-- Release 0.1.0 does not look at a run's format, so it is kept away from open runs that it would misread.
create function orchestrator.refuse_first_format() returns trigger language plpgsql as $$
begin
    if exists (select from orchestrator.runs where ended_at is null and format > 1) then
        raise exception 'Open runs are in a journal format that release 0.1.0 cannot read. Set TOOLBUS_RUNS_JOURNAL_FORMAT=1 on the newer replicas, let those runs end or cancel them, and then start this one.';
    end if;
    return new;
end $$;
create trigger refuse_first_format before insert on orchestrator.replicas
    for each row when (new.format = 1) execute function orchestrator.refuse_first_format();
