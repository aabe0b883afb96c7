// Loopback is private to a benchmark, so no port is taken. These lie below the ones that the kernel hands out.
let next = 7101;

/** @returns {number} the first of that many in a row */
export function reservePorts(count = 1) {
  next += count;
  return next - count;
}
