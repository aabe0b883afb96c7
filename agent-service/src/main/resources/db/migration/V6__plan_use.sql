-- Renewed each hour by a replica that starts runs on the plan, so that retention can tell which plans no run names.
alter table orchestrator.plans add column used_at timestamptz not null default now();
