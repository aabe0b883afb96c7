-- Release 0.1.0 goes on running beside this schema: every new column has a default, and no key changes.

alter table orchestrator.models
    add column protocol       text not null default 'CHAT_COMPLETIONS',
    add column api_key_header text,
    -- These two are JSON.
    add column fallbacks      text not null default '[]',
    add column prices         text;

-- Of its own steps, like its tokens.
alter table orchestrator.runs add column cost numeric not null default 0;

-- A cost is null until a model with prices has replied.
alter table orchestrator.usage
    add column cached_input_tokens bigint not null default 0,
    add column cost                numeric;

-- An agent's model calls again, by the model that replied.
create table orchestrator.model_usage (
    day                 date   not null,
    team                text   not null,
    agent               text   not null,
    model               text   not null,
    model_calls         bigint not null,
    input_tokens        bigint not null,
    cached_input_tokens bigint not null,
    output_tokens       bigint not null,
    cost                numeric,
    primary key (day, team, agent, model)
);
