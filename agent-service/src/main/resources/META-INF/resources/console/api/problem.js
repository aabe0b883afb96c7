/** A failure to show to a person. `field` is a path in the request, such as `tools[2].output_field`. */
export class Problem extends Error {
  /**
   * @param {string} detail
   * @param {{status?: number, field?: string}} [where] The status is 0 if no reply came.
   */
  constructor(detail, { status = 0, field = "" } = {}) {
    super(detail);
    this.status = status;
    this.field = field;
  }

  /** Whether the same request may succeed later. */
  get passing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }

  /** @param {unknown} failure */
  static from(failure) {
    return failure instanceof Problem ? failure : new Problem(String(failure));
  }
}
