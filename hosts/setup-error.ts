/** A fault in the user's set-up. Its message is one line that names the cause, and a stack would add nothing. */
export class SetupError extends Error {
  constructor(cause: string) {
    super(`[placing] ${cause.replace(/\s*\n\s*/g, " ")}`);
    this.stack = this.message;
  }
}
