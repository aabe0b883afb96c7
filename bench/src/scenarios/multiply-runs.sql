-- Copies finished runs, with their journals, until there are :total runs.

-- A version 7 UUID, as RunIds makes them: the time, then a 7 where a random UUID has its 4.
create function pg_temp.id_at(millis bigint) returns uuid language sql
  return (lpad(to_hex(millis), 12, '0') || '7' || substr(gen_random_uuid()::text, 16))::uuid;

create temporary table originals as
select row_number() over () - 1 as place, id, created_at from orchestrator.runs where ended_at is not null;

-- The copies are older than the originals, so new runs still land at the end of each index.
create temporary table copies as
select originals.id as original,
       pg_temp.id_at(known.first_millis - age) as id,
       pg_temp.id_at(known.first_millis - age) as conversation_id
from (select count(*) as runs, (extract(epoch from min(created_at)) * 1000)::bigint as first_millis from originals) known
cross join generate_series(1, :total - known.runs) age
join originals on originals.place = age % known.runs;

analyze copies;
set work_mem = '256MB';

-- jsonb_populate_record changes the named columns and keeps the rest, whichever a migration adds.
insert into orchestrator.runs
select copied.*
from copies
join orchestrator.runs run on run.id = copies.original
cross join jsonb_populate_record(run, jsonb_build_object('id', copies.id, 'conversation_id', copies.conversation_id)) copied
order by copies.id;

insert into orchestrator.journal
select copied.*
from copies
join orchestrator.journal entry on entry.run_id = copies.original
cross join jsonb_populate_record(entry, jsonb_build_object('run_id', copies.id)) copied
order by copies.id, entry.version;
