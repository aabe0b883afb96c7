import { execFile } from "node:child_process";
import { promisify } from "node:util";

/**
 * @param {string} database a URL
 * @param {string[]} args
 */
export async function psql(database, ...args) {
  const flags = ["--no-psqlrc", "--quiet", "--tuples-only", "--set=ON_ERROR_STOP=1"];
  return (await promisify(execFile)("psql", [...flags, ...args, database])).stdout;
}
