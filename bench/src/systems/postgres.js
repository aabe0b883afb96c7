import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { reservePorts } from "../ports.js";

const run = promisify(execFile);

/**
 * A new cluster with PostgreSQL's defaults, which sync every commit.
 * @param {import("../workspace.js").Workspace} workspace
 */
export async function startPostgres(workspace) {
  const programs = (await run("pg_config", ["--bindir"])).stdout.trim();
  const data = join(workspace.folder, "postgres");
  const port = `${reservePorts()}`;
  const url = `postgresql://bench@127.0.0.1:${port}/postgres`;
  // PostgreSQL refuses to run as root. In a user namespace of its own it has another id, and still owns its files.
  await run("unshare", [
    "--user",
    join(programs, "initdb"),
    "--auth=trust",
    "--username=bench",
    "-E",
    "UTF8",
    "--locale=C",
    data,
  ]);
  const pid = workspace.start("postgres", [
    "unshare",
    "--user",
    join(programs, "postgres"),
    "-D",
    data,
    "-p",
    port,
    "-k",
    "",
  ]);
  await workspace.retry(() => run(join(programs, "pg_isready"), ["--dbname", url]));
  return { url, pid };
}
