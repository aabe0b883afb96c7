-- One lease for each running orchestrator. An id is never used twice, so an expired lease stays expired.
create table orchestrator.replicas (
    id         integer generated always as identity primary key,
    expires_at timestamptz not null
);

-- Resolved agents, by the hash of their JSON. Runs share them.
create table orchestrator.plans (
    id      text primary key,
    plan    text        not null,
    -- Renewed each hour by a replica that starts runs on the plan, so that retention can tell which plans no run names.
    used_at timestamptz not null default now()
);

-- What is needed to find a run. All that happened in it is in the journal.
create table orchestrator.runs (
    id              uuid primary key,
    conversation_id uuid        not null,
    turn            integer     not null,
    parent_id       uuid,
    created_at      timestamptz not null,
    ended_at        timestamptz,
    -- The next deadline or retry, once nobody holds the run.
    wake_at         timestamptz,
    -- The number of journal rows. A write names the version it follows, so only one of two rivals succeeds.
    version         integer     not null,
    -- Sent and not ended, for the metric toolbus_calls_pending.
    pending_calls   integer     not null,
    -- The replicas that have commands of this run in hand. If one loses its lease, the run is recovered.
    holders         integer[]   not null,
    team            text        not null,
    agent           text        not null,
    status          text        not null,
    title           text        not null,
    idempotency_key text,
    unique (conversation_id, turn)
) with (autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 20000);

create index runs_of_team on orchestrator.runs (team, id);
create unique index runs_by_key on orchestrator.runs (team, idempotency_key) where idempotency_key is not null;
create index runs_of_parent on orchestrator.runs (parent_id) where parent_id is not null;
create index runs_open on orchestrator.runs (team, status) where ended_at is null;
create index runs_held on orchestrator.runs (id) where holders <> '{}';
create index runs_due on orchestrator.runs (wake_at) where wake_at is not null and holders = '{}';

-- Append-only. `entries` is a JSON array kept as text, because jsonb refuses NUL and rewrites numbers.
create table orchestrator.journal (
    run_id  uuid        not null,
    at      timestamptz not null,
    version integer     not null,
    entries text        not null,
    primary key (run_id, version)
);

-- Reply tokens are derived from this key, so every replica can check one and none is stored.
create table orchestrator.reply_key (
    secret text not null
);
insert into orchestrator.reply_key values (gen_random_uuid()::text || gen_random_uuid()::text);
