create table orchestrator.agents (
  id         text primary key,
  team       text not null references orchestrator.teams,
  digest     text not null,
  definition text not null
);

create trigger announce after insert or update or delete on orchestrator.agents
  for each row execute function orchestrator.announce('toolbus_agents');
