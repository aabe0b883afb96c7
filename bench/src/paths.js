import { fileURLToPath } from "node:url";

/** @param {string} path relative to bench/ */
export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** @param {string} program of the JDK that the toolbus command would use */
export const inJdk = (program) => (process.env.JAVA_HOME ? `${process.env.JAVA_HOME}/bin/${program}` : program);
