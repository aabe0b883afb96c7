import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inBench } from "./paths.js";

// Not the temporary folder: that is often in memory, where fsync costs nothing.
const PARENT = inBench("target");
const STOP_MS = 60_000;

/** The folder and the processes of one measurement. */
export class Workspace {
  #children;

  /**
   * @param {string} folder
   * @param {Map<string, import("node:child_process").ChildProcess>} children by the path of their log
   */
  constructor(folder, children = new Map()) {
    this.folder = folder;
    this.#children = children;
  }

  /**
   * Stops the processes however `use` ends. If it fails, the folder stays, for its logs.
   * @template T
   * @param {string} name
   * @param {(workspace: Workspace) => Promise<T>} use
   */
  static async with(name, use) {
    mkdirSync(PARENT, { recursive: true });
    const workspace = new Workspace(mkdtempSync(join(PARENT, `${name}-`)));
    const interrupt = () => workspace.#close().then(() => process.exit(130));
    process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
    try {
      const result = await use(workspace);
      await workspace.#close();
      return result;
    } catch (cause) {
      await workspace.#stopAll();
      throw new Error(`${name} failed. Its logs are in ${workspace.folder}`, { cause });
    } finally {
      process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    }
  }

  /**
   * A folder within this one, whose processes stop with this one's.
   * @param {string} name
   */
  part(name) {
    const folder = join(this.folder, name);
    mkdirSync(folder);
    return new Workspace(folder, this.#children);
  }

  /**
   * @param {string} name
   * @param {[string, ...string[]]} command
   * @param {Record<string, string>} environment added to this process's
   * @returns {number} the pid
   */
  start(name, [program, ...args], environment = {}) {
    const logPath = join(this.folder, `${name}.log`);
    const log = openSync(logPath, "w");
    const child = spawn(program, args, {
      cwd: this.folder,
      env: { ...process.env, ...environment },
      stdio: ["ignore", log, log],
    });
    closeSync(log);
    child.on("error", (error) => console.error(error.message));
    if (child.pid === undefined) throw new Error(`${name} could not be started`);
    this.#children.set(logPath, child);
    return child.pid;
  }

  /**
   * Tries until `attempt` succeeds, a process dies or the time is up.
   * @template T
   * @param {() => Promise<T>} attempt
   */
  async retry(attempt, { seconds = 180, pauseMs = 50 } = {}) {
    const deadline = performance.now() + seconds * 1000;
    for (;;) {
      try {
        return await attempt();
      } catch (cause) {
        for (const [logPath, child] of this.#children) {
          if (hasEnded(child)) throw new Error(`A process has exited. See ${logPath}`, { cause });
        }
        if (performance.now() > deadline) throw new Error(`Gave up after ${seconds} s`, { cause });
        await sleep(pauseMs);
      }
    }
  }

  async #close() {
    await this.#stopAll();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Last first, because a database waits for its clients to leave. */
  async #stopAll() {
    for (const child of [...this.#children.values()].reverse()) {
      if (hasEnded(child)) continue;
      const lastResort = setTimeout(() => child.kill("SIGKILL"), STOP_MS);
      child.kill();
      await once(child, "exit");
      clearTimeout(lastResort);
    }
  }
}

/** @param {import("node:child_process").ChildProcess} child */
function hasEnded(child) {
  return child.exitCode !== null || child.signalCode !== null;
}
