create table orchestrator.models (
  name           text primary key,
  base_url       text not null,
  model          text not null,
  api_key_env    text,
  tool_format    text not null,
  max_retries    integer not null,
  timeout_ms     bigint not null,
  context_tokens integer
);

create trigger announce after insert or update or delete on orchestrator.models
  for each row execute function orchestrator.announce('toolbus_models');
