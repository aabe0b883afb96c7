-- Calls that have been sent and have not ended, for the metric toolbus_calls_pending.
alter table orchestrator.runs add column pending_calls integer not null default 0;
