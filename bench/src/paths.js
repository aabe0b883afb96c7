import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** @param {string} path relative to bench/ */
export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** @param {string} path relative to the checkout that is measured */
export const inCheckout = (path) => resolve(process.env.TOOLBUS_CHECKOUT || inBench(".."), path);

/** @param {string} program of the JDK that the toolbus command would use */
export const inJdk = (program) => (process.env.JAVA_HOME ? `${process.env.JAVA_HOME}/bin/${program}` : program);
